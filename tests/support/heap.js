/**
 * The bytes of live data. Compiled code is left out: it grows while V8 optimises hot functions, and then stops.
 * So are the browser's own objects, among them its log of requests; DOM nodes are counted apart.
 */
export async function heapData(devtools) {
  let json = '';
  const collect = ({ chunk }) => (json += chunk);
  devtools.on('HeapProfiler.addHeapSnapshotChunk', collect);
  await devtools.send('HeapProfiler.takeHeapSnapshot');
  devtools.off('HeapProfiler.addHeapSnapshotChunk', collect);
  const { snapshot, nodes, strings } = JSON.parse(json);
  const { node_fields: fields, node_types: types } = snapshot.meta;
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    const [type, name, size] = ['type', 'name', 'self_size'].map((field) => nodes[at + fields.indexOf(field)]);
    const isBrowsers = types[0][type] === 'native' && !strings[name].startsWith('system /');
    if (types[0][type] !== 'code' && !isBrowsers) bytes += size;
  }
  return bytes;
}
