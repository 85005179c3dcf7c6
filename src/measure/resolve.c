/* The generator connects to us. Each patch is a length and some XML, and gets no answer. */
#include "base/portable.h"
#include "link/link.h"
#include "link/net.h"
#include "measure/generators.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

struct resolve {
    struct patterns patterns;
    struct loop *loop;
    struct link link;
    struct device_setup setup;
};

static bool send_patch(struct resolve *resolve, struct triple *patch)
{
    const int bits = resolve->setup.bits ? resolve->setup.bits : 10;
    const struct codes codes = patterns_codes(&resolve->setup, bits, patch);
    const double side = sqrt(resolve->setup.window), corner = (1 - side) / 2;
    struct text message = {0};
    text_add(&message, (const char[4]){0}, 4);
    text_printf(&message,
                "<?xml version=\"1.0\" encoding=\"UTF-8\" ?><calibration>"
                "<color red=\"%d\" green=\"%d\" blue=\"%d\" bits=\"%d\"/>"
                "<background red=\"%d\" green=\"%d\" blue=\"%d\" bits=\"%d\"/>"
                "<geometry x=\"%.4f\" y=\"%.4f\" cx=\"%.4f\" cy=\"%.4f\"/></calibration>",
                codes.of[0], codes.of[1], codes.of[2], bits, codes.black, codes.black, codes.black,
                bits, corner, corner, side, side);
    for (size_t i = 0; i < 4; i++)
        message.data[i] = (char)((message.length - 4) >> (24 - 8 * i));
    bool sent = link_write(&resolve->link, resolve->loop, message.data, message.length);
    text_free(&message);
    return sent;
}

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct resolve *resolve = (struct resolve *)patterns;
    uint8_t ignored[4096];
    /* Only a read tells that the other end has gone. */
    if (link_read(&resolve->link, ignored, sizeof ignored) >= 0 && send_patch(resolve, patch))
        return true;
    return task_cancelled(resolve->loop)
               ? fail_cancelled(error)
               : fail(error, STATUS_CONNECT, "the pattern generator has closed its connection");
}

static void close_resolve(struct patterns *patterns)
{
    struct resolve *resolve = (struct resolve *)patterns;
    send_patch(resolve, &(struct triple){{0}});
    link_close(&resolve->link);
    free(resolve);
}

struct patterns *resolve_open(const struct device_setup *setup, struct error *error)
{
    int listener = net_listen(setup->loop, &setup->address, error), fd = -1;
    if (listener < 0)
        return NULL;
    const struct endpoint local = net_local_end(listener);
    const struct phrase where = net_name(&local, true);
    setup->attendant.tell(
        setup->attendant.owner,
        phrase_of("waiting for the pattern generator to connect to %s", where.text).text);
    if (!setup->bits)
        setup->attendant.tell(setup->attendant.owner,
                              "patches have 10 bits. PGenerator+ runs at 8 as shipped, and then "
                              "needs --bits 8: at another "
                              "depth than its own, it restarts at each patch and draws it wrongly");
    for (usec until = loop_now(setup->loop) + CONNECT_LIMIT;
         fd < 0 && task_wait_io(setup->loop, listener, IO_READ, until);)
        fd = portable_accept(listener);
    close(listener);
    if (fd < 0) {
        if (task_cancelled(setup->loop))
            (void)fail_cancelled(error);
        else
            error_set(error, STATUS_CONNECT,
                      "no pattern generator connected to %s; for one on another machine, give this "
                      "machine's address: resolve:ADDRESS:PORT",
                      where.text);
        return NULL;
    }
    net_no_delay(fd);
    struct resolve *resolve = allocate(sizeof *resolve);
    *resolve =
        (struct resolve){{show, close_resolve}, setup->loop, {.fd = fd, .is_socket = true}, *setup};
    return &resolve->patterns;
}
