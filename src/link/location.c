#include "link/location.h"

#include <ctype.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LOOK_UP_LIMIT MS(1500)

static bool is_this_machine(struct endpoint endpoint)
{
    if (endpoint.address.ss_family == AF_INET)
        ((struct sockaddr_in *)&endpoint.address)->sin_port = 0;
    else
        ((struct sockaddr_in6 *)&endpoint.address)->sin6_port = 0;
    const int fd = net_bind(&endpoint, SOCK_DGRAM);
    if (fd >= 0)
        close(fd);
    return fd >= 0;
}

static bool is_served(const char *listener, struct phrase *behind)
{
    struct holder holder;
    if (!claim_is_held(phrase_of("serve %s", listener).text, &holder))
        return false;
    *behind = holder.job;
    return true;
}

bool location_find(struct loop *loop, const struct target *target, struct phrase *location,
                   struct phrase *behind)
{
    struct endpoints found;
    *behind = *location = target_location(target);
    if (target->kind == LINK_SERIAL) {
        char *device = realpath(target->path, NULL);
        if (device)
            *behind = *location = phrase_of("%s", device);
        free(device);
        return device != NULL;
    }
    if (target->kind == LINK_DEMO ||
        !net_resolve(loop, &target->address, loop_now(loop) + LOOK_UP_LIMIT, &found,
                     &(struct error){0}))
        return false;
    /* A name with both kinds of address stands for the IPv4 one, which is what projectors have. */
    const struct endpoint *chosen = found.items;
    for (size_t i = found.count; i--;)
        if (found.items[i].address.ss_family == AF_INET)
            chosen = &found.items[i];
    *behind = *location = net_name(chosen, true);
    struct phrase behind_any;
    if (!is_served(location->text, behind) &&
        (is_served(phrase_of("0.0.0.0:%d", target->address.port).text, &behind_any) ||
         is_served(phrase_of("[::]:%d", target->address.port).text, &behind_any)) &&
        is_this_machine(*chosen))
        *behind = behind_any;
    return true;
}

void location_announce(struct claim *claim, const struct endpoint *listener, const char *location)
{
    claim_take(claim, phrase_of("serve %s", net_name(listener, true).text).text, true, location,
               &(struct holder){0});
}
