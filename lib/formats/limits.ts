/** Limits on an upload. They bound the memory and the time that a faulty file can take. */

export const MAX_COLUMNS = 1000;

/** The total unpacked size of one upload, nested containers included. One Lambda must stream it in 15 minutes. */
export const MAX_UNPACKED_BYTES = 32 * 2 ** 30;

/** The size of an .xlsx workbook's XML, or of a JSON or Parquet file. Parsing is several times slower than copying. */
export const MAX_PARSED_BYTES = 4 * 2 ** 30;

/** The compression ratio of an upload. Order exports compress 5 to 50 times. */
export const MAX_UNPACK_RATIO = 500;

/** The compression ratio is not checked below this unpacked size. */
export const ANY_RATIO_BYTES = 256 * 2 ** 20;

/** The files in an upload's zips, or the sheets of a workbook. */
export const MAX_MEMBERS = 1000;

/** The entries of one zip, counting folders and hidden files. */
export const MAX_ZIP_ENTRIES = 20_000;

/** The depth of nested containers, such as a gzip file in a zip. */
export const MAX_CONTAINER_DEPTH = 4;

/** The depth of nested objects in a JSON record, or of nested elements in a workbook's XML. */
export const MAX_NESTING = 64;

/** The shared string table is the only part of an .xlsx workbook that is held in memory. */
export const MAX_SHARED_STRINGS = 10_000_000;
export const MAX_SHARED_STRING_BYTES = 256 * 2 ** 20;

/** The size of the XML that lists a workbook's sheets, or its styles. */
export const MAX_WORKBOOK_INDEX_BYTES = 64 * 2 ** 20;

/** An .xls or .ods workbook is parsed whole, which takes about 1 GiB of memory at these sizes. An .ods is measured unpacked. */
export const MAX_XLS_BYTES = 32 * 2 ** 20;
export const MAX_ODS_BYTES = 128 * 2 ** 20;

/** The cells of an .ods workbook. One XML element can stand for any number of repeated cells. */
export const MAX_ODS_CELLS = 2_000_000;

/** Empty rows between two rows of a sheet. Excel's whole grid has this many. */
export const MAX_ROW_GAP = 2 ** 20;
