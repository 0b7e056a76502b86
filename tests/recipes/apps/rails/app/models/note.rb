class Note
  include ActiveModel::Model
  attr_accessor :id, :title, :file
  validates :title, length: { minimum: 3 }

  def persisted?
    true
  end
end
