<?php
// The test site sends no request and no mail, not even to itself, and has the browser contact no other host.

add_filter('pre_http_request', fn () => new WP_Error('isolated', 'Requests are switched off.'));
add_filter('pre_wp_mail', '__return_false');
add_filter('wp_resource_hints', '__return_empty_array');
remove_action('wp_head', 'print_emoji_detection_script', 7);
remove_action('admin_print_scripts', 'print_emoji_detection_script');

// All comments come from one address, within seconds.
add_filter('comment_flood_filter', '__return_false', 20);
