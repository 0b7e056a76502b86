from hashlib import sha1

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST


class NoteForm(forms.Form):
    title = forms.CharField(min_length=3)
    file = forms.FileField(required=False)


def stored(request):
    return request.session.get("notes", [])


@require_POST
def ping(request):
    return JsonResponse({"user": request.user.username})


@login_required
def new(request):
    return render(request, "notes/new.html", {"form": NoteForm()})


@login_required
def notes(request):
    if request.method != "POST":
        return render(request, "notes/index.html", {"notes": stored(request)})
    form = NoteForm(request.POST, request.FILES)
    if not form.is_valid():
        return render(request, "notes/new.html", {"form": form})
    upload = form.cleaned_data["file"]
    file = f"{upload.name} {sha1(upload.read()).hexdigest()}" if upload else ""
    note = {"pk": len(stored(request)) + 1, "title": form.cleaned_data["title"], "file": file}
    request.session["notes"] = [*stored(request), note]
    messages.success(request, "Saved.")
    return redirect("/notes")


@login_required
@require_POST
def delete(request, pk):
    request.session["notes"] = [note for note in stored(request) if note["pk"] != pk]
    messages.success(request, "Deleted.")
    return redirect("/notes")
