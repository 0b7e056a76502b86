// For the few differences between browsers that no feature test can show.

export const isWebKit = (): boolean => navigator.vendor.startsWith('Apple');

export const isFirefox = (): boolean => !navigator.vendor;

export const isChromium = (): boolean => navigator.vendor.startsWith('Google');
