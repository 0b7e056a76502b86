Rails.application.routes.draw do
  root "pages#home"
  post "ping", to: "pages#ping"
  get "login", to: "logins#new"
  post "login", to: "logins#create"
  delete "logout", to: "logouts#destroy"
  get "goodbye", to: "logouts#goodbye"
  resources :comments, only: %i[index create]
  resources :notes, only: %i[index new create destroy]
end
