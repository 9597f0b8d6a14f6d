import * as z from "zod";

/** What each row of the page's upload must be. */
export const contact = z.object({
  name: z.string().trim().min(1),
  email: z.string().trim().toLowerCase().pipe(z.email("that is no e-mail address")),
  born: z.date().optional(),
  seats: z.int().positive("it must be 1 or more").default(1),
});

/** What the page calls each field. */
export const LABELS = { name: "Name", email: "E-mail", born: "Date of birth", seats: "Seats" };
