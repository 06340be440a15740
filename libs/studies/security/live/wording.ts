// Figures and names in the words of an alert.

const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

export const percent = (loading: number): string => `${whole.format(100 * loading)}%`;
export const perUnit = (vm: number): string => `${vm.toFixed(3)} p.u.`;
export const rounded = (value: number): number => Number(value.toFixed(4));

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** "line 7 (Ashby 400 kV to Corley 400 kV)" */
export const named = ({ title, place }: { title: string; place?: string }): string =>
  place === undefined ? title : `${title} (${place})`;
