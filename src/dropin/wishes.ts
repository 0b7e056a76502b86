export { OVERRIDE_OPTIONS as WISH_OPTIONS, overrideOf as wishOf, type OverrideConfig as WishConfig } from './overrides';
