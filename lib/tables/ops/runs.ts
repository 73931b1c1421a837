import { optional, required, type Table } from '../../lake/table.js';

export const opsRuns: Table = {
  name: 'ops_runs',
  grain: 'A run.',
  columns: {
    run_id: required('string', 'The id to give to query --at-run.'),
    status: required('string', 'succeeded or failed. A refused file does not fail the run that loads the others.'),
    error: optional('string', 'Why it failed.'),
    started_at: required('timestamp', 'In UTC.'),
    finished_at: required('timestamp', 'In UTC.'),
    seconds: required('double', 'From start to finish.'),
    stage_seconds: optional('string', 'The time of each stage, as a JSON object.'),
    files_loaded: required('long', 'Files that it brought into silver, or built again.'),
    rows_loaded: required('long', 'The rows of those files.'),
    months_built: required('long', 'Months of silver that it planned to write.'),
    baskets: optional('long', 'The number of baskets from which the rules were mined.'),
    itemsets: optional('long', 'The rows in gold_itemsets after the run.'),
    rules: optional('long', 'The rows in gold_rules after the run.'),
    notes: optional('string', 'Its notes on the decisions that it took, one a line.'),
    settings: required('string', 'The settings in force, as JSON.'),
    snapshots: required('string', 'The Iceberg snapshot of each other table after the run, as a JSON object.'),
    notices: optional('string', 'Its notes with their codes, as a JSON array of objects with code, message and file.'),
  },
};
