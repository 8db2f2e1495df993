/** What a copy of the viewer's page opens with. Bytes are in base64. */
export interface Start {
  /** The address of an event stream, each message of which is an `Opened`. */
  readonly watch?: string;
  readonly opened?: Opened;
  /** The packed film of that problem. */
  readonly film?: string;
}

/** A problem or an outline, and after it the files that it names. */
export interface Opened {
  readonly files: readonly { readonly name: string; readonly base64: string }[];
}

/** The page holds this once; a start takes the place of the braces. */
export const START = '<script type="application/json" id="start">{}</script>';
