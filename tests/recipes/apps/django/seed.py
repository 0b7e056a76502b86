from django.contrib.auth.models import User
from django.core.management import call_command

call_command("migrate")
call_command("collectstatic", interactive=False)
User.objects.create_superuser("ada", password="teapot")
