@extends('layout')
@section('content')
<h1>Goodbye</h1>
@endsection
