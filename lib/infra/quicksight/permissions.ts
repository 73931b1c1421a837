import type { CfnDashboard } from 'aws-cdk-lib/aws-quicksight';

const VIEW_DASHBOARD = ['DescribeDashboard', 'ListDashboardVersions', 'QueryDashboard'];

/** QuickSight accepts only certain exact sets of actions for each kind of resource. */
const ACTIONS = {
  ownDataSource: [
    'DescribeDataSource',
    'DescribeDataSourcePermissions',
    'PassDataSource',
    'UpdateDataSource',
    'UpdateDataSourcePermissions',
    'DeleteDataSource',
  ],
  ownDataSet: [
    'DescribeDataSet',
    'DescribeDataSetPermissions',
    'PassDataSet',
    'UpdateDataSet',
    'UpdateDataSetPermissions',
    'DeleteDataSet',
    'DescribeIngestion',
    'ListIngestions',
    'CreateIngestion',
    'CancelIngestion',
  ],
  ownDashboard: [
    ...VIEW_DASHBOARD,
    'DescribeDashboardPermissions',
    'UpdateDashboard',
    'UpdateDashboardPermissions',
    'UpdateDashboardPublishedVersion',
    'DeleteDashboard',
  ],
  viewDashboard: VIEW_DASHBOARD,
} as const;

export function permit(
  principals: readonly string[],
  to: keyof typeof ACTIONS,
): CfnDashboard.ResourcePermissionProperty[] {
  return principals.map((principal) => ({ principal, actions: ACTIONS[to].map((action) => `quicksight:${action}`) }));
}
