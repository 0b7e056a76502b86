/** `my-tabs`, `myTabs` and `MyTabs` give one name, which also survives HTML's lower-casing of attributes. */
export function normalize(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
