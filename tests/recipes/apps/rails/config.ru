require "rails"
require "active_model/railtie"
require "action_controller/railtie"
require "action_cable/engine"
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
  # The test's site passes on no WebSocket, so the browser opens that one directly.
  config.action_cable.url = "ws://#{File.read("#{__dir__}/address")}/cable"
  config.action_cable.allowed_request_origins = [%r{\Ahttp://127\.0\.0\.1:\d+\z}]
end

run Notes.initialize!
