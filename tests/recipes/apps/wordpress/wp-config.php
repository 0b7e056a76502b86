<?php

define('DB_HOST', 'localhost:' . __DIR__ . '/db.sock');
define('DB_NAME', 'notes');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_CHARSET', 'utf8mb4');

// Each test reaches the site through a port of its own.
define('WP_HOME', "http://{$_SERVER['HTTP_HOST']}");
define('WP_SITEURL', WP_HOME);

define('WP_HTTP_BLOCK_EXTERNAL', true);
define('DISABLE_WP_CRON', true);
define('AUTOMATIC_UPDATER_DISABLED', true);

$table_prefix = 'wp_';
require_once ABSPATH . 'wp-settings.php';
