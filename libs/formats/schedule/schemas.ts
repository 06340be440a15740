// A plan as a monitor is asked for it, where the schedule may be a file.
import { Type, type Static } from '@sinclair/typebox';
import { oneOf } from '../../grid/schema-parts.js';
import { planOptionsSchema, planSchema } from '../../studies/plan/schemas.js';

const text = (description: string) => Type.Optional(Type.String({ description }));

export const planRequestSchema = Type.Object(
  {
    ...planOptionsSchema.properties,
    outages: Type.Optional(planOptionsSchema.properties.outages),
    schedule: Type.Optional(
      Type.Object(
        {
          name: text("The file's name, for messages"),
          text: text('CSV or JSON'),
          base64: text('In place of text: the bytes of any such file, or of a workbook'),
          column: Type.Optional(
            Type.Array(Type.String(), { description: 'Each event.FIELD=HEADER' }),
          ),
          sheet: text('The worksheet to read'),
          encoding: text('Of bytes that are not Unicode'),
          decimal: Type.Optional(oneOf(['point', 'comma'])),
          dateOrder: Type.Optional(oneOf(['dmy', 'mdy', 'ymd'])),
          timeZone: text('Of times without one'),
        },
        { additionalProperties: false, description: 'In place of outages: an outage log' },
      ),
    ),
  },
  { additionalProperties: false },
);
export type PlanRequest = Static<typeof planRequestSchema>;

export const planAnswerSchema = Type.Object({
  ...planSchema.properties,
  warnings: Type.Array(Type.String(), { description: 'From reading the schedule' }),
});
export type PlanAnswer = Static<typeof planAnswerSchema>;
