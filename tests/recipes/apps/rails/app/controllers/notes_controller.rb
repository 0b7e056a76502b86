class NotesController < ApplicationController
  before_action { redirect_to login_path unless current_user }

  def index
    @notes = stored.map { |attributes| Note.new(attributes) }
  end

  def new
    @note = Note.new
  end

  def create
    upload = params[:file]
    file = upload && "#{upload.original_filename} #{Digest::SHA1.hexdigest(upload.read)}"
    attributes = { "id" => stored.size + 1, "title" => params[:title], "file" => file }
    @note = Note.new(attributes)
    return render :new, status: 422 if @note.invalid?

    session[:notes] = stored + [attributes]
    redirect_to notes_path, notice: "Saved."
  end

  def destroy
    session[:notes] = stored.reject { |note| note["id"].to_s == params[:id] }
    redirect_to notes_path, notice: "Deleted."
  end

  private

  def stored
    session[:notes] || []
  end
end
