// The names of zipped projects, on which the GUI and its hosts must agree.

/** An export is a zip under an ending of our own. electron-builder.yml associates it with the app. */
export const EXPORT_ENDING = 'rigidsas';
export const ARCHIVE_ENDINGS = [EXPORT_ENDING, 'zip'];

export const isArchiveName = (name: string): boolean =>
  ARCHIVE_ENDINGS.some((ending) => name.toLowerCase().endsWith(`.${ending}`));
