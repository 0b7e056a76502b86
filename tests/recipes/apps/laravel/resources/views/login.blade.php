@extends('layout')
@section('content')
<h1>Sign in</h1>
<form method="post">
  @csrf
  <input name="username"> <input name="password" type="password">
  <button id="enter">Sign in</button>
</form>
@endsection
