import { holds } from '../../morph/fields';
import type { Kernel } from '../../session/kernel';
import type { Intent } from '../../session/types';
import { isSafe } from '../../shared/forms';

/** Whether an unsafe submit only repeats the last one that is in flight. After an edit it has something new to say. */
export function isRepeat({ traffic }: Kernel, { element, form, event, options }: Intent): boolean {
  if (isSafe(options.method ?? 'GET')) return false;
  if (form && event && traffic.isSending((other) => other.form === form && other.event === event)) return true;
  const last = element && traffic.visits.findLast((other) => other.element === element);
  if (!last || !traffic.isSending((other) => other === last)) return false;
  return event?.type !== 'change' || [...last.submitted].every(([field, value]) => holds(field, value));
}
