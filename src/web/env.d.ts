/** The bundler turns a job file into its text. */
declare module "*.csv" {
  const text: string;
  export default text;
}
