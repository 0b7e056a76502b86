<?php

use App\Http\Controllers\LogoutController;
use Illuminate\Http\Request;
use Illuminate\Support\Facades\Auth;
use Illuminate\Support\Facades\Route;

Route::view('/', 'home');
Route::view('/login', 'login')->name('login');
Route::post('/logout', [LogoutController::class, 'destroy']);
Route::get('/goodbye', [LogoutController::class, 'goodbye']);
Route::post('/ping', fn () => ['user' => Auth::id()]);

Route::post('/login', function (Request $request) {
    if (!Auth::attempt($request->only('username', 'password'))) {
        return back();
    }
    $request->session()->regenerate();
    return redirect('/notes');
});

Route::middleware('auth')->group(function () {
    Route::get('/notes', fn () => view('notes.index', ['notes' => session('notes', [])]));
    Route::view('/notes/new', 'notes.new');

    Route::post('/notes', function (Request $request) {
        $request->validate(['title' => 'required|min:3'], ['min' => 'Enter at least :min characters.']);
        $upload = $request->file('file');
        session()->push('notes', (object) [
            'id' => count(session('notes', [])) + 1,
            'title' => $request->input('title'),
            'file' => $upload ? $upload->getClientOriginalName() . ' ' . sha1($upload->get()) : '',
        ]);
        return redirect('/notes')->with('status', 'Saved.');
    });

    Route::delete('/notes/{id}', function ($id) {
        session(['notes' => array_filter(session('notes'), fn ($note) => $note->id != $id)]);
        return redirect('/notes')->with('status', 'Deleted.');
    })->name('notes.destroy');
});
