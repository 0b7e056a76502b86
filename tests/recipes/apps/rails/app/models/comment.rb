class Comment
  include ActiveModel::Model
  attr_accessor :id, :text

  def self.all
    @all ||= []
  end

  def self.create!(attributes)
    new(id: all.size + 1, **attributes).tap { |comment| all << comment }
  end

  def persisted?
    true
  end
end
