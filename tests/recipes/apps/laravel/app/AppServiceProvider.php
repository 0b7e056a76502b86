<?php

namespace App;

use Illuminate\Auth\GenericUser;
use Illuminate\Contracts\Auth\Authenticatable;
use Illuminate\Contracts\Auth\UserProvider;
use Illuminate\Foundation\Support\Providers\RouteServiceProvider;
use Illuminate\Support\Facades\Auth;
use Illuminate\Support\Facades\Route;

class AppServiceProvider extends RouteServiceProvider
{
    public function boot()
    {
        $this->routes(fn () => Route::middleware('web')->group(base_path('routes/web.php')));

        // Anyone who knows the password is a user, so there is no need for a database.
        Auth::provider('anyone', fn () => new class implements UserProvider {
            public function retrieveById($id)
            {
                return new GenericUser(['id' => $id, 'password' => '', 'remember_token' => '']);
            }

            public function retrieveByCredentials(array $credentials)
            {
                return $this->retrieveById($credentials['username']);
            }

            public function validateCredentials(Authenticatable $user, array $credentials)
            {
                return $credentials['password'] === 'teapot';
            }

            public function retrieveByToken($id, $token) {}

            public function updateRememberToken(Authenticatable $user, $token) {}

            public function rehashPasswordIfRequired(Authenticatable $user, array $credentials, bool $force = false) {}
        });
    }
}
