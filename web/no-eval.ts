import { config } from 'zod'

// Zod would try `new Function` once, which the content security policy reports as a breach.
config({ jitless: true })
