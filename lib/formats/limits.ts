/** Limits on an upload. Each lies far above real files, and bounds the memory or the time that a faulty one can take. */

export const MAX_COLUMNS = 1000;

/** All that one upload unpacks to, over every level. One Lambda must stream it in 15 minutes. */
export const MAX_UNPACKED_BYTES = 32 * 2 ** 30;

/** A workbook's XML, or a JSON file. Parsing is several times slower than copying. */
export const MAX_PARSED_BYTES = 4 * 2 ** 30;

/** Unpacked bytes to each byte uploaded. Orders pack 5 to 50 times. */
export const MAX_UNPACK_RATIO = 500;

/** Up to this size any ratio is harmless. */
export const ANY_RATIO_BYTES = 256 * 2 ** 20;

/** The files in an upload's zips, or the sheets of a workbook. */
export const MAX_MEMBERS = 1000;

/** All that one zip lists, with its folders and clutter. */
export const MAX_ZIP_ENTRIES = 20_000;

/** Containers inside one another. */
export const MAX_CONTAINER_DEPTH = 4;

/** Objects inside a JSON record, or elements inside a workbook's XML. */
export const MAX_NESTING = 64;

/** A workbook's table of distinct texts is the one piece of it that is held in memory. */
export const MAX_SHARED_STRINGS = 10_000_000;
export const MAX_SHARED_STRING_BYTES = 256 * 2 ** 20;

/** A workbook's list of sheets, or its styles. */
export const MAX_WORKBOOK_INDEX_BYTES = 64 * 2 ** 20;

/** Empty rows between two rows of a sheet. Excel's whole grid has this many. */
export const MAX_ROW_GAP = 2 ** 20;
