require "rails"
require "active_model/railtie"
require "action_controller/railtie"
require "sprockets/railtie"

class Notes < Rails::Application
  config.load_defaults Rails::VERSION::STRING.to_f
  config.root = __dir__
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = "only for tests"
  config.logger = Logger.new($stdout)
  config.log_level = :warn
  config.assets.compile = true
end

run Notes.initialize!
