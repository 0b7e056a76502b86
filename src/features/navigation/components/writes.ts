import { doubt } from '../../../components/precedence';
import type { Components } from '../../../components/reconcile';
import { isEdited, isField } from '../../../morph/fields';
import type { Visit } from '../../../session';

/** A write may have changed anything, so the server's next word on each piece of state counts. */
export function doubtState(components: Components): void {
  for (const { entries } of components.instances) {
    for (const entry of entries.values()) doubt(entry);
  }
}

/** The state behind the fields that a write has sent is now the server's to say. */
export function noteSent({ slots }: Components, visit?: Visit): void {
  if (!visit?.isUnsafe) return;
  const sent: ReadonlyMap<Element, unknown> = visit.submitted;
  for (const { instance, binds } of slots) {
    for (const { element, wire, isField } of binds) {
      const entry = instance?.entries.get(wire.key);
      if (entry && isField && sent.has(element)) doubt(entry, true);
    }
  }
}

/** What the visitor has typed into another form, and the morph has left there, outranks a write. */
export function spareDrafts({ slots }: Components): void {
  for (const { instance, binds } of slots) {
    for (const { element, wire, isTyped } of binds) {
      const entry = isTyped ? instance?.entries.get(wire.key) : undefined;
      const isDraft =
        entry?.doubt && !entry.doubt.isSent && element.isConnected && isField(element) && isEdited(element);
      if (isDraft) entry.doubt = undefined;
    }
  }
}
