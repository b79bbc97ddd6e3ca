// The set-up file of the test project that runs the controller's tests again, on PostgreSQL.
import { afterAll } from 'vitest';
import { usePostgres } from './postgres.js';

afterAll(usePostgres());
