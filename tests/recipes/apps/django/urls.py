from django.conf import settings
from django.contrib import admin
from django.contrib.auth.views import LoginView
from django.urls import path
from django.views.generic import TemplateView
from django.views.static import serve

from accounts.views import goodbye, sign_out
from notes import views

urlpatterns = [
    path("", TemplateView.as_view(template_name="home.html")),
    path("admin/", admin.site.urls),
    path("static/<path:path>", serve, {"document_root": settings.STATIC_ROOT}),
    path("login", LoginView.as_view(template_name="login.html")),
    path("logout", sign_out),
    path("goodbye", goodbye, name="goodbye"),
    path("ping", views.ping),
    path("notes", views.notes),
    path("notes/new", views.new),
    path("notes/<int:pk>/delete", views.delete, name="note-delete"),
]
