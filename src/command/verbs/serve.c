/* serve. */
#include "base/portable.h"
#include "command/verb.h"
#include "link/location.h"
#include "share/local.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define LOOK_EVERY SECONDS(2)

/* Lines that found no room, for standard output and standard error. */
struct log {
    size_t lost[2];
};

/* The link must not wait for a reader, nor end with one. The descriptor is shared with the shell,
 * so it is non-blocking only for the moment. */
static void write_log(void *owner, enum channel channel, const char *text)
{
    const int fd = channel == CHANNEL_RESULT ? STDOUT_FILENO : STDERR_FILENO,
              flags = fcntl(fd, F_GETFL);
    size_t *lost = &((struct log *)owner)->lost[fd == STDERR_FILENO];
    struct text line = {0};
    if (*lost)
        text_printf(&line, "dila: %zu lines of this log were not read in time, and are lost\n",
                    *lost);
    text_printf(&line, "%s", fd == STDERR_FILENO ? "dila: " : "");
    text_add_printable(&line, text);
    text_printf(&line, "\n");
    fcntl(fd, F_SETFL, flags | O_NONBLOCK);
    *lost = portable_write(fd, line.data, line.length) == (ssize_t)line.length ? 0 : *lost + 1;
    fcntl(fd, F_SETFL, flags);
    text_free(&line);
}

static void log_client(void *context, enum client_news news, const char *client, const char *text)
{
    if (news != CLIENT_CAME_OR_WENT)
        (news == CLIENT_OPERATED ? say : notice)(
            context, "%s %s %s", phrase_of_now("%Y-%m-%d %H:%M:%S").text, client, text);
}

/* Tells of each change of the link, and has it tried again while it is down. */
static bool watch_link(struct call *call, struct context *logging)
{
    struct projector *projector = call->projector;
    const struct session_status *status = session_status(projector->session);
    struct error error;
    enum health told = HEALTH_NEW;
    do {
        if (session_is_lost(projector->session))
            projector_read(projector, setting_named("power"), HOW_POLL, &(struct value){0}, &error);
        if (!session_is_lost(projector->session))
            projector_identify(projector, HOW_POLL, &error);
        if (status->health == HEALTH_LOCKED) {
            *call->error = status->trouble;
            return false;
        }
        if (status->health != told && status->health == HEALTH_UP)
            notice(logging, "the link to the %s is up", identity_label(call->identity).text);
        else if (told <= HEALTH_UP && session_is_lost(projector->session))
            notice(logging, "the link is down, and is tried again: %s", status->trouble.text);
        if (session_is_lost(projector->session) && logging->share)
            local_share_offer(logging->share);
        told = status->health;
    } while (task_sleep(projector->loop, LOOK_EVERY));
    return true; /* a signal is how it ends */
}

static bool is_own_target(const struct call *call, const struct endpoint *local)
{
    const struct target *target = session_target(call->projector->session);
    const struct phrase host = net_name(local, false), name = net_name(local, true);
    const bool any = strcmp(host.text, "0.0.0.0") == 0 || strcmp(host.text, "::") == 0,
               target_is_here = has_word("localhost 127.0.0.1 ::1", target->address.host);
    return target->kind == LINK_LAN &&
           ends_with(name.text, phrase_of(":%d", target->address.port).text) &&
           (strcmp(host.text, target->address.host) == 0 ||
            (target_is_here && (any || has_word("127.0.0.1 ::1", host.text))));
}

bool verb_serve(struct call *call)
{
    struct context *context = call->context;
    struct session *session = call->projector->session;
    struct address address;
    if (!address_parse_listener(call->count ? call->args[0] : "", LAN_PORT, &address, call->error))
        return false;
    if (context->full_screen)
        return fail_usage(call->error, "serve runs by itself, beside the full screen: dila serve");
    if (call_is_check(call, NEEDS_LINK))
        return true;
    const int listener = net_listen(call->projector->loop, &address, call->error);
    if (listener < 0)
        return false;
    const struct endpoint local = net_local_end(listener);
    if (is_own_target(call, &local)) {
        close(listener);
        return fail_usage(call->error,
                          "it would serve itself: give it another port than the projector's");
    }
    struct context logging = *context;
    logging.say = write_log;
    logging.owner = &(struct log){0};
    struct server server = {call->projector, false,
                            call->force,     {session_password(session), context->serve_password},
                            log_client,      &logging};
    struct server *local_server = context->share ? &context->share->server : &(struct server){0};
    local_server->tell = log_client;
    local_server->owner = &logging;
    local_server->holder = "dila serve";
    local_server->other = &server;
    notice(context, "serving %s on %s", session_target(session)->label.text,
           net_name(&local, true).text);
    if (!net_is_loopback(&local) && !*session_password(session) &&
        !(context->serve_password && *context->serve_password))
        caution(context, "anyone on that network can work the projector, with no password; put "
                         "serve-password in the profile");
    struct claim announced = {0};
    location_announce(&announced, &local, session_location(session).text);
    server_listen(&server, listener);
    session_keep(session, true);
    const bool ok = watch_link(call, &logging);
    server_stop(&server);
    local_server->tell = NULL;
    local_server->holder = NULL;
    local_server->other = NULL;
    claim_release(&announced);
    session_keep(session, false);
    return ok;
}
