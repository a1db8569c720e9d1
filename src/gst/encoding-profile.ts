// GstEncodingProfile: a container and the formats of its streams, as `encodebin` takes them.
import { parseCaps, takeCaps } from './caps.js';
import { c, declare } from './functions.js';
import { listItems } from './lists.js';
import { GObject } from './object.js';

const pbutils = declare('gstpbutils', {
  gst_encoding_container_profile_get_profiles: ['pointer?', 'pointer'],
  gst_encoding_profile_get_format: ['pointer?', 'pointer'],
  gst_encoding_profile_get_name: ['string?', 'pointer'],
  gst_encoding_profile_get_presence: ['uint', 'pointer'],
  gst_encoding_profile_get_preset: ['string?', 'pointer'],
  gst_encoding_profile_get_restriction: ['pointer?', 'pointer'],
  gst_encoding_profile_get_type: ['pointer'],
  gst_encoding_profile_get_type_nick: ['string', 'pointer'],
  gst_encoding_profile_set_name: ['void', 'pointer', 'string'],
  gst_encoding_profile_set_presence: ['void', 'pointer', 'uint'],
  gst_encoding_profile_set_restriction: ['void', 'pointer', 'pointer'],
});

export class EncodingProfile extends GObject {
  /** Loading the class is what teaches GStreamer to read a profile from text. */
  static loadType(): bigint {
    const type = pbutils.gst_encoding_profile_get_type();
    c.g_type_class_ref.send(type);
    return type;
  }

  /** `container`, `audio` or `video`. */
  get kind(): string {
    return pbutils.gst_encoding_profile_get_type_nick(this.address);
  }

  /** Those in a container; or else this one itself. */
  get streams(): EncodingProfile[] {
    if (this.kind !== 'container') return [this];
    const list = pbutils.gst_encoding_container_profile_get_profiles(this.address);
    return listItems(list).map((stream) => EncodingProfile.of(stream));
  }

  get format(): string {
    return takeCaps(pbutils.gst_encoding_profile_get_format(this.address)) ?? 'ANY';
  }

  get preset(): string | undefined {
    return pbutils.gst_encoding_profile_get_preset(this.address) ?? undefined;
  }

  get profileName(): string {
    return pbutils.gst_encoding_profile_get_name(this.address) ?? '';
  }

  set profileName(name: string) {
    pbutils.gst_encoding_profile_set_name(this.address, name);
  }

  /** How many streams it is for; 0 for any number. */
  get presence(): number {
    return pbutils.gst_encoding_profile_get_presence(this.address);
  }

  set presence(count: number) {
    pbutils.gst_encoding_profile_set_presence(this.address, count);
  }

  /** The raw caps that the encoder is given. */
  get restriction(): string | undefined {
    const caps = takeCaps(pbutils.gst_encoding_profile_get_restriction(this.address));
    return caps === 'ANY' ? undefined : caps;
  }

  restrict(caps: string): Promise<void> {
    return pbutils.gst_encoding_profile_set_restriction.async(this.address, parseCaps(caps));
  }
}
