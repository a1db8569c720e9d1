import { EncodingProfile } from '../../gst/encoding-profile.js';
import { checkRestriction } from '../../gst/parse-profile.js';
import { defineAction, type ActionArguments, type ActionContext } from '../../scenario/define-action.js';
import { elementNamed } from '../../scenario/targets.js';
import { streamTypeOf } from './passed-stream.js';

const kinds = { GstEncodingAudioProfile: 'audio', GstEncodingVideoProfile: 'video' } as const;

const parameters = {
  'restriction-caps': { type: 'caps', required: true, description: 'Such as "video/x-raw, width=48".' },
  'profile-type': {
    type: ['GstEncodingAudioProfile', 'GstEncodingVideoProfile'],
    description: 'The streams to restrict. By default, those that the caps are for.',
  },
  'profile-name': {
    type: 'string',
    description: 'Only this part of the profile. Unnamed ones are stream-0, stream-1 and so on.',
  },
} as const;

async function restrict(
  {
    'restriction-caps': caps,
    'profile-type': type,
    'profile-name': name,
  }: ActionArguments<typeof parameters>,
  { scenario }: ActionContext,
): Promise<void> {
  checkRestriction(caps);
  const kind = streamTypeOf(caps);
  if (type && kinds[type] !== kind) throw new Error(`${caps} cannot restrict a ${type}.`);
  const { streams } = await elementNamed(scenario, 'encoder').read('profile', ({ pointer }) =>
    EncodingProfile.of(pointer!),
  );
  const targets = streams.filter(
    (stream) => stream.kind === kind && (name ?? stream.profileName) === stream.profileName,
  );
  if (targets.length === 0) {
    const parts = streams.map((stream) => `${stream.profileName} (${stream.kind})`).join(', ');
    throw new Error(`The profile has no ${kind} stream${name ? ` named ${name}` : ''}. It has: ${parts}.`);
  }
  for (const target of targets) await target.restrict(caps);
}

export const setRestriction = defineAction({
  name: 'set-restriction',
  description:
    'In a transcode, changes the raw caps that an encoder is given, such as the size of the picture.',
  parameters,
  runEarly: restrict,
  run: restrict,
});
