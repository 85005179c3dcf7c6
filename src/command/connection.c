#include "command/connection.h"

#include "base/names.h"
#include "base/number.h"
#include "base/portable.h"
#include "format/own/cache.h"
#include "format/own/trace.h"
#include "measure/patterns.h"

#include <errno.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Everything that the options and the profile say. */
struct choices {
    struct session_options session;
    struct identity model, demo;
    enum remote_code remote_code;
    const char *password, *serve_password;
    const char *measuring[OPTIONS];
};

const char *connection_target(const char *const *options)
{
    const char *target = options[OPT_PROJECTOR] ? options[OPT_PROJECTOR] : getenv("DILA_PROJECTOR");
    return target && *target ? target : NULL;
}

static bool take_measuring(struct choices *choices, enum profile_key key, const char *text,
                           struct error *error)
{
    const struct option_info *option =
        NAME_LOOKUP("option", phrase_of("--%s", profile_key_names[key]).text, option_table, error);
    const bool is_switch = !*option->argument,
               off = is_switch && (name_equal(text, "no") || name_equal(text, "off") ||
                                   name_equal(text, "false"));
    if (is_switch && !off && !name_equal(text, "yes") && !name_equal(text, "on") &&
        !name_equal(text, "true"))
        return fail_usage(error, "%s is yes or no", profile_key_names[key]);
    choices->measuring[option - option_table] = off ? NULL : text;
    return key == PROFILE_METER
               ? meter_parse(text, &(struct device_setup){0}, error) != NULL
               : key != PROFILE_PATTERNS ||
                     patterns_parse(text, &(struct device_setup){0}, error) != NULL;
}

static bool take(struct choices *choices, enum profile_key key, const char *text,
                 struct error *error)
{
    double gap;
    switch (key) {
    case PROFILE_TARGET:
        return target_parse(text, &choices->session.target, error);
    case PROFILE_MODEL:
        return identity_find(text, &choices->model, error);
    case PROFILE_PASSWORD:
    case PROFILE_SERVE_PASSWORD:
        *(key == PROFILE_PASSWORD ? &choices->password : &choices->serve_password) = text;
        return strlen(text) <= PASSWORD_MAX ||
               fail_usage(error, "a password has at most %d characters", PASSWORD_MAX);
    case PROFILE_GAP:
        if (!number_within("the gap in milliseconds", number_without(text, "ms").text, 0, 4000,
                           &gap, error))
            return false;
        choices->session.gap = (usec)(gap * 1000);
        return true;
    case PROFILE_TIMEOUT:
        return number_seconds("the timeout in seconds", text, 0.05, 3600, &choices->session.timeout,
                              error);
    case PROFILE_REMOTE_CODE:
        return remote_code_parse(text, &choices->remote_code, error);
    default:
        return take_measuring(choices, key, text, error);
    }
}

static bool choose(struct choices *choices, const char *const *options, const struct config *config,
                   struct error *error)
{
    const char *target = options[OPT_DEMO] ? NULL : connection_target(options);
    const struct profile *profile = target ? config_profile(config, target) : NULL;
    const char *const given[PROFILE_KEYS] = {
        [PROFILE_TARGET] = profile ? NULL : target,
        [PROFILE_MODEL] = options[OPT_MODEL],
        [PROFILE_PASSWORD] =
            profile && profile->values[PROFILE_PASSWORD] ? NULL : getenv("DILA_PASSWORD"),
        [PROFILE_GAP] = options[OPT_GAP],
        [PROFILE_TIMEOUT] = options[OPT_TIMEOUT],
        [PROFILE_REMOTE_CODE] = options[OPT_REMOTE_CODE],
        [PROFILE_METER] = options[OPT_METER],
        [PROFILE_PATTERNS] = options[OPT_PATTERNS],
    };
    for (enum profile_key key = 0; key < PROFILE_KEYS; key++) {
        if (given[key] && !take(choices, key, given[key], error))
            return false;
        if (!given[key] && profile && profile->values[key] &&
            !take(choices, key, profile->values[key], error))
            return fail_at(error, config->path, profile->lines[key]);
    }
    if (profile)
        choices->session.target.label = phrase_of("%s", profile->name);
    if (!options[OPT_DEMO])
        return true;
    if (options[OPT_PROJECTOR])
        return fail_usage(error, "give --demo or --projector, not both");
    const char *demo = *options[OPT_DEMO] ? options[OPT_DEMO] : options[OPT_MODEL];
    return identity_find(demo ? demo : DEMO_MODEL, &choices->demo, error);
}

static bool open_trace(struct traffic_log *traffic, const char *path, struct error *error)
{
    if (!path)
        return true;
    traffic->trace = *path ? portable_open(path, "w") : stderr;
    if (!traffic->trace)
        return fail_usage(error, "cannot write %s: %s", path, strerror(errno));
    fputs(TRACE_HEADER "\n", traffic->trace);
    return true;
}

static void start_demo(struct connection *connection, struct loop *loop, struct choices *choices)
{
    struct sim *sim = connection->demo = allocate(sizeof *sim);
    sim_init(sim, loop, &choices->demo);
    sim->latency = MS(20);
    sim->lens_time = MS(1500);
    display_init(&connection->demo_display, sim, 1);
    room_init(&connection->demo_room, &connection->demo_display, 1);
    choices->password = NULL;
    choices->session.target = (struct target){.kind = LINK_DEMO,
                                              .label = {"simulator"},
                                              .greets = choices->demo.model->lan,
                                              .dial = sim_dial,
                                              .peer = sim};
}

static struct phrase form_key(const struct target *target)
{
    return phrase_of("password-form %.200s %d", target->address.host, target->address.port);
}

/* With nothing to go by, the hash is tried first: a model that wants it never sees the password. */
static void choose_password_form(struct choices *choices)
{
    struct session_options *options = &choices->session;
    const char *wanted = choices->model.model ? choices->model.model->password : "";
    char *remembered = choices->password && options->target.kind == LINK_LAN
                           ? cache_read(form_key(&options->target).text)
                           : NULL;
    options->hash_only = strcmp(wanted, "sha256") == 0;
    options->password_form = strcmp(wanted, "plain") == 0 ? PASSWORD_PLAIN : PASSWORD_SHA256;
    if (remembered && *remembered >= '0' && *remembered < '0' + PASSWORD_FORMS)
        options->password_form = (enum password_form)(*remembered - '0');
    free(remembered);
}

static void remember_password_form(const struct connection *connection)
{
    const struct session_status *status = session_status(connection->session);
    const struct target *target = session_target(connection->session);
    if (status->recoveries && !status->through_dila && target->kind == LINK_LAN &&
        status->stage == STAGE_READY && status->password_form != PASSWORD_NONE &&
        status->password_form != connection->first_form)
        cache_write(form_key(target).text, phrase_of("%d\n", status->password_form).text);
}

/* A suspended program can stop no motor, and should not hold the room's one link. */
static void before_suspending(void *owner, enum signal_event event)
{
    struct connection *connection = owner;
    struct session *session = connection->session;
    struct error error;
    if (event != SIGNAL_SUSPENDING)
        return;
    local_share_stop(&connection->share);
    if (!session_stop_motor(session, &error))
        print_line(stderr, error.text);
    session_hang_up(session);
}

bool connection_open(struct connection *connection, struct loop *loop, const char *const *options,
                     const struct config *config, struct error *error)
{
    struct choices choices = {.remote_code = REMOTE_CODE_A};
    const char *target = connection_target(options);
    *connection = (struct connection){
        .traffic = {.projector = &connection->projector, .start = loop_now(loop)},
        .has_target = target || options[OPT_DEMO],
        .target_named = options[OPT_PROJECTOR] || options[OPT_DEMO]};
    if (!choose(&choices, options, config, error) ||
        !open_trace(&connection->traffic, options[OPT_TRACE], error))
        return false;
    if (options[OPT_DEMO])
        start_demo(connection, loop, &choices);
    memcpy(connection->measuring, choices.measuring, sizeof connection->measuring);
    choose_password_form(&choices);
    connection->first_form = choices.session.password_form;
    connection->serve_password = choices.serve_password;
    connection->share.server.projector = &connection->projector;
    if (!connection->demo)
        choices.session.sharing = local_share_hooks(&connection->share);
    choices.session.traffic = traffic_record;
    choices.session.owner = &connection->traffic;
    connection->session = session_new(loop, &choices.session);
    session_set_password(connection->session, choices.password ? choices.password : "");
    projector_init(&connection->projector, loop, connection->session, &choices.model);
    connection->projector.simulated = connection->demo != NULL;
    connection->projector.remote_code = choices.remote_code;

    connection->listener = (struct signal_listener){before_suspending, connection, NULL};
    signals_listen(&connection->listener);

    struct nearest nearest = {.typed = target};
    for (size_t i = 0; target && !config_profile(config, target) && i < config->count; i++)
        nearest_offer(&nearest, config->profiles[i].name);
    connection->near_profile = nearest.names[0];
    return true;
}

struct context connection_context(struct connection *connection, const char *const *options)
{
    struct context context = {
        .projector = &connection->projector,
        .share = connection->demo ? NULL : &connection->share,
        .has_target = connection->has_target,
        .target = options[OPT_PROJECTOR],
        .target_named = connection->target_named,
        .serve_password = connection->serve_password,
        .force = options[OPT_FORCE] != NULL,
        .json = options[OPT_JSON] != NULL,
        .unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0,
    };
    memcpy(context.measuring.usual, connection->measuring, sizeof connection->measuring);
    if (connection->demo)
        context.measuring.built_in = room_instruments(&connection->demo_room);
    return context;
}

void connection_close(struct connection *connection)
{
    signals_unlisten(&connection->listener);
    local_share_stop(&connection->share);
    remember_password_form(connection);
    session_free(connection->session);
    projector_release(&connection->projector);
    if (connection->demo)
        sim_release(connection->demo);
    free(connection->demo);
    if (connection->traffic.trace && connection->traffic.trace != stderr)
        fclose(connection->traffic.trace);
    traffic_release(&connection->traffic);
}
