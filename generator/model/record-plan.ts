export type RecordPlans = object;
