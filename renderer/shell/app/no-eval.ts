import { config } from 'zod';

// zod would try to compile its schemas, which the content policy forbids. This must run before any schema is made.
config({ jitless: true });
