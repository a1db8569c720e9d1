export type { Activity } from '../support/activity.js';
