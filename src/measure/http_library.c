#include "measure/http_library.h"

#include <dlfcn.h>
#include <string.h>

/* C has no cast from an object pointer to a function pointer; POSIX makes them the same size. */
static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

bool http_library_load(struct http_library *http, struct error *error)
{
    void *library = dlopen(HTTP_LIBRARY_FILE, RTLD_NOW | RTLD_LOCAL);
#define FIND(name) find(library, "MHD_" #name, &http->name)
    if (library && FIND(start_daemon) && FIND(stop_daemon) && FIND(run) &&
        FIND(lookup_connection_value) && FIND(create_response_from_buffer) &&
        FIND(add_response_header) && FIND(queue_response) && FIND(destroy_response))
        return true;
    return fail(error, STATUS_CONNECT,
                "the pattern page needs libmicrohttpd (on Debian, the package libmicrohttpd12): %s",
                dlerror());
}
