/* libmicrohttpd, loaded when the pattern page is first served. Linked in the usual way it would
 * bring GnuTLS into every run of dila, at about 3 MB and 2 ms. */
#ifndef DILA_MEASURE_HTTP_LIBRARY_H
#define DILA_MEASURE_HTTP_LIBRARY_H

#include "base/error.h"

#include <microhttpd.h>

/* Each is the library's function of that name, less "MHD_". */
struct http_library {
    __typeof__(MHD_start_daemon) *start_daemon;
    __typeof__(MHD_stop_daemon) *stop_daemon;
    __typeof__(MHD_run) *run;
    __typeof__(MHD_lookup_connection_value) *lookup_connection_value;
    __typeof__(MHD_create_response_from_buffer) *create_response_from_buffer;
    __typeof__(MHD_add_response_header) *add_response_header;
    __typeof__(MHD_queue_response) *queue_response;
    __typeof__(MHD_destroy_response) *destroy_response;
};

/* The library stays loaded until dila ends. */
bool http_library_load(struct http_library *http, struct error *error);

#endif
