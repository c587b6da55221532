/* Where imexgen's own files are: in the source tree while it runs from its build folder, and
 * under the installation prefix otherwise. */
#ifndef LOCATIONS_H
#define LOCATIONS_H

/* IMEXGEN_TEMPLATES overrides it. */
const char *location_of_templates(void);
const char *location_of_headers(void);
const char *location_of_checker(void);

#endif
