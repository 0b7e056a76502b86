class PagesController < ApplicationController
  def home; end

  def ping
    render json: { user: current_user }
  end
end
