<?php

(new mysqli(username: 'root', socket: __DIR__ . '/db.sock'))->query('CREATE DATABASE notes');

$_SERVER['HTTP_HOST'] = '127.0.0.1';
define('WP_INSTALLING', true);
require __DIR__ . '/wp-load.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';

wp_install('Notes', 'ada', 'ada@example.test', false, '', 'teapot');
switch_theme('twentytwentyone');
update_option('permalink_structure', '');
update_option('show_avatars', false);
wp_insert_post(['import_id' => 50, 'post_title' => 'Upload', 'post_content' => '[upload]', 'post_status' => 'publish']);
wp_insert_post(['import_id' => 51, 'post_title' => 'Stale', 'post_content' => '[trash]', 'post_status' => 'publish']);

echo "WordPress $wp_version";
