#include "link/target.h"

#include "base/number.h"
#include "protocol/greeting.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

bool address_parse(const char *text, int default_port, struct address *address, struct error *error)
{
    const char *host = text, *rest = text + strlen(text), *colon = strchr(text, ':');
    size_t length = strlen(text);
    if (*text == '[') {
        length = strcspn(++host, "]");
        if (!host[length] || (host[length + 1] && host[length + 1] != ':'))
            return fail_usage(error, "\"%.80s\" is not an address; write [IPV6]:PORT", text);
        rest = host + length + 1;
    } else if (colon && !strchr(colon + 1, ':')) {
        length = (size_t)(colon - text);
        rest = colon;
    }
    bool plausible = length > 0 && length < sizeof address->host;
    for (size_t i = 0; i < length; i++)
        plausible = plausible && (isalnum((unsigned char)host[i]) || strchr(".-_:%", host[i]));
    if (!plausible)
        return fail_usage(error, "\"%.80s\" is not a host name or an address", text);
    *address = (struct address){.port = default_port};
    memcpy(address->host, host, length);
    if (*rest)
        return number_whole("the port", rest + 1, 0, UINT16_MAX, &address->port, error);
    return default_port >= 0 || fail_usage(error, "\"%.80s\" needs a port: HOST:PORT", text);
}

bool target_parse(const char *text, struct target *target, struct error *error)
{
    static const char bridge[] = "bridge://";
    *target = (struct target){.label = phrase_of("%s", text)};
    if (strncasecmp(text, bridge, strlen(bridge)) == 0) {
        target->kind = LINK_BRIDGE;
        target->label = phrase_of("%s", text + strlen(bridge));
        return address_parse(text + strlen(bridge), -1, &target->address, error);
    }
    if (strstr(text, "://"))
        return fail_usage(error, "\"%.80s\" is not a target; the only scheme is bridge://", text);
    if (strchr(text, '/')) {
        target->kind = LINK_SERIAL;
        return (size_t)snprintf(target->path, sizeof target->path, "%s", text) <
                   sizeof target->path ||
               fail_usage(error, "the device path is too long");
    }
    target->kind = LINK_LAN;
    target->greets = true;
    return address_parse(text, LAN_PORT, &target->address, error);
}

const char *link_kind_name(enum link_kind kind)
{
    static const char *const names[] = {"LAN", "RS-232", "Bridge", "Demo"};
    return names[kind];
}

struct phrase target_location(const struct target *target)
{
    if (target->kind == LINK_DEMO)
        return target->label;
    return target->kind == LINK_SERIAL
               ? phrase_of("%.250s", target->path)
               : phrase_of("%.240s:%d", target->address.host, target->address.port);
}

bool address_parse_listener(const char *text, int default_port, struct address *address,
                            struct error *error)
{
    bool port_alone = !text[strspn(text, "0123456789")];
    return address_parse(port_alone ? phrase_of("127.0.0.1%s%s", *text ? ":" : "", text).text
                                    : text,
                         default_port, address, error);
}
