/* Puts together all that is needed to talk to one projector, from the options, the profile and the
 * environment. It opens nothing but the trace. */
#ifndef DILA_COMMAND_CONNECTION_H
#define DILA_COMMAND_CONNECTION_H

#include "command/context.h"
#include "format/user/config.h"
#include "loop/signals.h"
#include "projector/traffic.h"
#include "share/local.h"
#include "sim/room.h"

/* Must not move once open. */
struct connection {
    struct session *session;
    struct projector projector;
    struct traffic_log traffic;
    struct local_share share;
    const char *serve_password;
    struct sim *demo;
    struct display demo_display;
    struct room demo_room;
    const char *measuring[OPTIONS]; /* of the profile, and --meter and --patterns */
    struct signal_listener listener;
    bool has_target, target_named;
    enum password_form first_form;
    const char *near_profile; /* that the target may be a misspelling of */
};

/* `options` are those of a struct command. With no target, only what needs no projector works. */
bool connection_open(struct connection *connection, struct loop *loop, const char *const *options,
                     const struct config *config, struct error *error);
/* A context with no way to speak yet. */
struct context connection_context(struct connection *connection, const char *const *options);
void connection_close(struct connection *connection);
/* What -p or $DILA_PROJECTOR says, or NULL. */
const char *connection_target(const char *const *options);

#endif
