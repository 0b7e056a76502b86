@extends('layout')
@section('content')
<h1>Notes</h1>
<a id="new" href="/notes/new">New</a>
<ul id="notes">
  @foreach ($notes as $note)
    <li>
      <span class="title">{{ $note->title }}</span>
      <span class="file">{{ $note->file }}</span>
      @include('notes.delete-link')
    </li>
  @endforeach
</ul>
@endsection
