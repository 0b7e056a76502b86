import { onAbort } from '../../shared/timing';
import type { Line } from './line';

export async function listenToSocket(line: Line): Promise<void> {
  const { signal } = line;
  const socket = new WebSocket(line.address);
  const decoder = new TextDecoder();
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('open', () => line.onOpen(), { signal });
  socket.addEventListener(
    'message',
    ({ data }) => line.onMessage(typeof data === 'string' ? data : decoder.decode(data)),
    { signal },
  );
  await new Promise<void>((resolve) => {
    socket.addEventListener('close', () => resolve());
    onAbort(signal, resolve);
  });
  socket.close();
}
