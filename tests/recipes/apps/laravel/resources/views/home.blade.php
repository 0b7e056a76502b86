@extends('layout')
@section('content')
<h1>Home</h1>
<textarea name="draft"></textarea>
@endsection
