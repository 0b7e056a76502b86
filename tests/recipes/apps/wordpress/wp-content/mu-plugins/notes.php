<?php
// What plugins commonly add to the public pages: a form with a nonce and a file, and a link that deletes a post.

add_shortcode('trash', fn () => '<a id="trash" href="' . esc_url(get_delete_post_link()) . '">Delete</a>');

add_shortcode('upload', function () {
    $file = get_attached_file((int) ($_GET['uploaded'] ?? 0));
    $flash = $file ? '<p class="flash">' . sha1_file($file) . '</p>' : '';
    return $flash . '<form method="post" enctype="multipart/form-data">' . wp_nonce_field('upload', '_wpnonce', false, false)
        . '<input type="file" name="file"><button id="save">Save</button></form>';
});

add_action('template_redirect', function () {
    if (!isset($_FILES['file'])) {
        return;
    }
    check_admin_referer('upload');
    require_once ABSPATH . 'wp-admin/includes/admin.php';
    wp_safe_redirect(add_query_arg('uploaded', media_handle_upload('file', 0), get_permalink()));
    exit;
});
