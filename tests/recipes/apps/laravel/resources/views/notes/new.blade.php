@extends('layout')
@section('content')
<h1>New note</h1>
<form method="post" action="/notes" enctype="multipart/form-data">
  @csrf
  @error('title')<p class="error">{{ $message }}</p>@enderror
  <input name="title" value="{{ old('title') }}"> <input name="file" type="file">
  <button id="save">Save</button>
</form>
@endsection
