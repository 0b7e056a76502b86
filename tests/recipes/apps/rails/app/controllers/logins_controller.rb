class LoginsController < ApplicationController
  def new; end

  def create
    return render :new, status: 422 unless params[:password] == "teapot"

    reset_session
    session[:user] = params[:username]
    redirect_to notes_path
  end
end
