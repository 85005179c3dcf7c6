/* dila-sim: its options, and its running account of what it hears. */
#include "base/names.h"
#include "base/number.h"
#include "catalog/meaning.h"
#include "format/textfile.h"
#include "loop/signals.h"
#include "protocol/greeting.h"
#include "protocol/notation.h"
#include "sim/listen.h"
#include "sim/replay.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

struct program {
    struct sim sim;
    struct replay replay;
    struct address address;
    const char *code, *firmware, *mac, *link_path;
    bool pty, quiet, done;
    usec start;
};

static const struct option options[] = {
    {"model", required_argument, NULL, 'm'},    {"listen", required_argument, NULL, 'l'},
    {"pty", optional_argument, NULL, 'p'},      {"fault", required_argument, NULL, 'f'},
    {"latency", required_argument, NULL, 't'},  {"power", required_argument, NULL, 's'},
    {"warm-up", required_argument, NULL, 'w'},  {"cool-down", required_argument, NULL, 'c'},
    {"unverified", no_argument, NULL, 'u'},     {"code", required_argument, NULL, 'o'},
    {"firmware", required_argument, NULL, 'i'}, {"replay", required_argument, NULL, 'r'},
    {"documented", no_argument, NULL, 'd'},     {"mac", required_argument, NULL, 'a'},
    {"quiet", no_argument, NULL, 'q'},          {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},        {0},
};

static void print_help(void)
{
    puts("Usage: dila-sim [OPTIONS]\n"
         "A simulated JVC D-ILA projector. It prints each frame that it gets.\n\n"
         "  --model MODEL            a code or a name (default RS45)\n"
         "  --listen [HOST:]PORT     serve LAN (default 127.0.0.1:20554; port 0 takes any)\n"
         "  --pty[=LINK]             serve RS-232 on a pseudo-terminal, and link to it\n"
         "  --latency MS             how long an answer takes (default 0)\n"
         "  --power on|standby       how it starts (default on)\n"
         "  --warm-up SECONDS        (default 5)\n"
         "  --cool-down SECONDS      (default 5)\n"
         "  --unverified             also answer what is unverified on the model\n"
         "  --documented             answer only what a source confirms; without this, the\n"
         "                           NZ500 to NZ900 are assumed to answer like an NZ8\n"
         "  --mac ADDRESS            report this MAC address\n"
         "  --code CODE              report this model code\n"
         "  --firmware TEXT          report this firmware, such as 0200PJ\n"
         "  --replay FILE            answer as the projector in a dila trace did\n"
         "  --fault NAME[=ARGUMENT]  misbehave; may be repeated\n"
         "  --quiet  --help  --version\n\n"
         "With DILA_SIM_PASSWORD set, it wants that password.\n\nFaults:");
    faults_describe(stdout);
}

static void print_news(void *owner, const struct bytes *frame, const char *news)
{
    const struct program *program = owner;
    struct text line = {0}, hex = {0};
    text_printf(&line, "%9.3f ", in_seconds(loop_now(program->sim.loop) - program->start));
    if (frame) {
        notation_write(&hex, NOTATION_HEX, frame);
        text_printf(&line, "> %-32s # %s%s", hex.data,
                    meaning_of_request(&program->sim.identity, frame).text,
                    news ? "; ignored: " : "");
    }
    text_printf(&line, "%s%s", frame ? "" : "* ", news ? news : "");
    print_line(stdout, line.data);
    text_free(&line);
    text_free(&hex);
}

static bool load_replay(struct program *program, const char *path, struct error *error)
{
    char *text = textfile_read(path, error);
    trace_free(&program->replay.trace);
    bool loaded = text && trace_parse(text, path, &program->replay.trace, error);
    free(text);
    program->sim.replay = &program->replay;
    return loaded;
}

static bool set_address(struct program *program, const char *text, struct error *error)
{
    const char *port = text + (*text == ':');
    if (*port && strspn(port, "0123456789") == strlen(port))
        return number_whole("the port", port, 0, UINT16_MAX, &program->address.port, error);
    return address_parse(text, LAN_PORT, &program->address, error);
}

static bool take_option(struct program *program, int option, const char *text, struct error *error)
{
    struct sim *sim = &program->sim;
    double milliseconds;
    switch (option) {
    case 'm':
        return identity_find(text, &sim->identity, error);
    case 'l':
        return set_address(program, text, error);
    case 'f':
        return faults_add(&sim->faults, text, error);
    case 'w':
    case 'c':
        return number_seconds("the time", text, 0, 3600,
                              option == 'w' ? &sim->warm_up : &sim->cool_down, error);
    case 'r':
        return load_replay(program, text, error);
    case 't':
        if (!number_within("--latency", text, 0, 60000, &milliseconds, error))
            return false;
        sim->latency = (usec)(milliseconds * 1000);
        return true;
    case 's':
        sim->power = name_equal(text, "on") ? POWER_ON : POWER_STANDBY;
        return name_equal(text, "on") || name_equal(text, "standby") || name_equal(text, "off") ||
               fail_usage(error, "--power is on or standby");
    case 'p':
        program->pty = true;
        program->link_path = text;
        return true;
    case 'o':
        program->code = text;
        return true;
    case 'i':
        program->firmware = text;
        return true;
    case 'u':
    case 'd':
        sim->answers = option == 'u' ? ANSWERS_UNVERIFIED : ANSWERS_DOCUMENTED;
        return true;
    case 'a':
        program->mac = text;
        return true;
    case 'q':
        return program->quiet = true;
    case 'h':
        print_help();
        return program->done = true;
    case 'v':
        puts("dila-sim " PACKAGE_VERSION);
        return program->done = true;
    default:
        return fail_usage(error, "\"dila-sim --help\" lists the options");
    }
}

static bool run(struct program *program, int argc, char **argv, struct error *error)
{
    struct sim *sim = &program->sim;
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;)
        if (!take_option(program, option, optarg, error))
            return false;
    if (program->done)
        return true;
    if (optind < argc)
        return fail_usage(error, "\"%s\" is not an option", argv[optind]);
    if (program->code)
        snprintf(sim->identity.code, sizeof sim->identity.code, "%s", program->code);
    if (program->firmware)
        sim_put_first(sim, "firmware", program->firmware);
    if (program->mac)
        sim_put_first(sim, "mac-address", program->mac);
    const char *password = getenv("DILA_SIM_PASSWORD");
    sim->password = password && *password ? password : NULL;
    sim->log = program->quiet ? NULL : print_news;
    sim->owner = program;
    return program->pty ? sim_serve_pty(sim, program->link_path, error)
                        : sim_listen(sim, &program->address, error);
}

int main(int argc, char **argv)
{
    struct loop *loop = loop_new(CLOCK_KIND_REAL);
    struct program program = {.address = {"127.0.0.1", LAN_PORT}, .start = loop_now(loop)};
    struct identity identity;
    struct error error;
    identity_find("RS45", &identity, &error);
    sim_init(&program.sim, loop, &identity);
    signals_start(loop);

    bool ran = run(&program, argc, argv, &error);
    if (!ran) {
        error_prefix(&error, "dila-sim: ");
        print_line(stderr, error.text);
    }
    sim_release(&program.sim);
    trace_free(&program.replay.trace);
    signals_stop();
    loop_free(loop);
    return ran ? 0 : (int)error.status;
}
