<a id="home" href="/">Home</a>
@auth
  <a id="list" href="/notes">Notes</a>
  <b id="user">{{ auth()->id() }}</b>
  <form method="post" action="/logout">@csrf <button id="sign-out">Sign out</button></form>
@else
  <a id="sign-in" href="/login">Sign in</a>
@endauth
