/** Sets the key as the last of the map, and drops the first ones past the limit. */
export function addAsNewest<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, limit = Infinity): void {
  map.delete(key);
  map.set(key, value);
  for (const oldest of map.keys()) {
    if (map.size <= limit) break;
    map.delete(oldest);
  }
}
