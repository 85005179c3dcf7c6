#include "rig.h"

#include "base/portable.h"
#include "format/own/cache.h"
#include "format/textfile.h"

#include <ftw.h>
#include <sys/socket.h>
#include <unistd.h>

static void hear(void *owner, const struct bytes *frame, const char *news)
{
    struct rig *rig = owner;
    if (news)
        text_printf(&rig->news, "%s\n", news);
    if (rig->motor_was_running)
        rig->motor_ran += loop_now(rig->loop) - rig->last_heard;
    rig->motor_was_running = rig->sim.motor != NULL;
    rig->last_heard = loop_now(rig->loop);
    for (size_t i = 0; frame && i < frame->length; i++)
        text_printf(&rig->wire, "%02X%c", frame->data[i], i + 1 < frame->length ? ' ' : '\n');
}

static void keep(void *owner, enum channel channel, const char *text)
{
    struct rig *rig = owner;
    text_printf(channel == CHANNEL_RESULT ? &rig->out : &rig->notices, "%s\n", text);
}

static int dial(void *owner)
{
    struct rig *rig = owner;
    int pair[2];
    assert_true(portable_socket_pair(SOCK_STREAM, pair));
    /* A wire has one far end, which is there until it has finished what it was doing. */
    while (rig->wiring == BY_WIRE && rig->sim.fd >= 0 && task_sleep(rig->loop, MS(10)))
        continue;
    sim_attach(&rig->sim, pair[1], rig->wiring == BY_LAN);
    return pair[0];
}

static void note_traffic(void *owner, enum traffic kind, const struct bytes *bytes,
                         const char *note)
{
    (void)note;
    if (kind == TRAFFIC_SENT && bytes->data[0] == 0x21 && bytes->length > 6)
        ((struct rig *)owner)->last_operation = *bytes;
}

static void connect_anew(struct rig *rig, usec timeout)
{
    const struct session_options options = {
        .target = {LINK_DEMO, {"rig"}, .greets = rig->wiring == BY_LAN, .dial = dial, .peer = rig},
        .timeout = timeout,
        .traffic = note_traffic,
        .owner = rig};
    rig->session = session_new(rig->loop, &options);
    projector_init(&rig->projector, rig->loop, rig->session, &(struct identity){0});
    rig->context = (struct context){
        .projector = &rig->projector, .has_target = true, .say = keep, .owner = rig};
}

static void disconnect(struct rig *rig)
{
    context_release(&rig->context);
    projector_release(&rig->projector);
    session_free(rig->session);
}

struct rig *rig_new(const char *model, enum wiring wiring, const char *faults)
{
    struct rig *rig = allocate(sizeof *rig);
    struct identity identity;
    cache_forget_all();
    scratch_remove("dila/jobs");
    assert_true(identity_find(model, &identity, &rig->error));
    rig->loop = loop_new(CLOCK_KIND_VIRTUAL);
    rig->wiring = wiring;
    sim_init(&rig->sim, rig->loop, &identity);
    assert_true(faults_add(&rig->sim.faults, faults, &rig->error));
    rig->sim.latency = MS(20);
    rig->sim.log = hear;
    rig->sim.owner = rig;
    connect_anew(rig, 0);
    return rig;
}

void rig_faults(struct rig *rig, const char *faults)
{
    rig->sim.faults = (struct faults){0};
    rig->sim.frames = 0;
    if (!faults_add(&rig->sim.faults, faults, &rig->error))
        fail_msg("%s", rig->error.text);
}

void rig_restart(struct rig *rig, usec timeout)
{
    disconnect(rig);
    connect_anew(rig, timeout);
}

void rig_free(struct rig *rig)
{
    disconnect(rig);
    sim_release(&rig->sim);
    loop_free(rig->loop);
    text_free(&rig->out);
    text_free(&rig->notices);
    text_free(&rig->wire);
    text_free(&rig->news);
    free(rig);
}

struct interruption {
    struct loop *loop;
    struct task *victim;
    usec after;
};

static void interrupt(void *argument)
{
    const struct interruption *interruption = argument;
    if (interruption->after && task_sleep(interruption->loop, interruption->after))
        task_cancel(interruption->victim);
}

void rig_interrupt(struct rig *rig, usec after)
{
    rig->interrupt_after = after;
}

enum status rig_run(struct rig *rig, const char *line)
{
    struct interruption interruption = {rig->loop, loop_task(rig->loop), rig->interrupt_after};
    struct task *interrupter = task_start(rig->loop, interrupt, &interruption);
    usec start = loop_now(rig->loop);
    text_clear(&rig->out);
    text_clear(&rig->notices);
    text_clear(&rig->wire);
    text_clear(&rig->news);
    rig->motor_ran = 0;
    rig->interrupt_after = 0;
    bool ok = line_run(&rig->context, line, &rig->error);
    rig->took = loop_now(rig->loop) - start;
    task_stop(interrupter);
    task_forgive(rig->loop);
    return ok ? STATUS_OK : rig->error.status;
}

static int dial_host(void *owner)
{
    struct guest *guest = owner;
    int pair[2];
    assert_true(portable_socket_pair(SOCK_STREAM, pair));
    server_attach(&guest->server, pair[1], "guest");
    return pair[0];
}

static void keep_for_guest(void *owner, enum channel channel, const char *text)
{
    (void)channel;
    text_printf(&((struct guest *)owner)->notices, "%s\n", text);
}

static void visit(void *argument)
{
    struct guest *guest = argument;
    while (task_sleep(guest->rig->loop, MS(200)) && !rig_operations(guest->rig))
        continue;
    guest->ok = line_run(&guest->context, guest->line, &guest->error);
    guest->ended = true;
}

struct guest *guest_new(struct rig *rig, const char *line)
{
    struct guest *guest = allocate(sizeof *guest);
    *guest = (struct guest){rig, {&rig->projector}, .line = line};
    guest->session = session_new(
        rig->loop,
        &(struct session_options){
            .target = {LINK_DEMO, {"rig"}, .greets = true, .dial = dial_host, .peer = guest}});
    projector_init(&guest->projector, rig->loop, guest->session, &(struct identity){0});
    guest->context = (struct context){
        .projector = &guest->projector, .has_target = true, .say = keep_for_guest, .owner = guest};
    guest->task = task_start(rig->loop, visit, guest);
    return guest;
}

void guest_free(struct guest *guest)
{
    task_stop(guest->task);
    context_release(&guest->context);
    projector_release(&guest->projector);
    session_free(guest->session);
    server_stop(&guest->server);
    text_free(&guest->notices);
    free(guest);
}

size_t rig_sent(const struct rig *rig, const char *hex)
{
    size_t count = 0;
    for (const char *line = text_string(&rig->wire); *line; line += strcspn(line, "\n") + 1)
        count += starts_with(line, hex);
    return count;
}

size_t rig_operations(const struct rig *rig)
{
    return rig_sent(rig, "21") - rig_sent(rig, "21 89 01 00 00 0A");
}

int scratch_enter(void **state)
{
    /* Jobs wait for the disk before each write, and these tests make a great many. */
    const char *parent = getenv("TMPDIR"),
               *usual = access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp";
    struct phrase path = phrase_of("%s/dila-test-XXXXXX", parent ? parent : usual);
    char *folder = path.text;
    (void)state;
    return mkdtemp(folder) && chdir(folder) == 0 && setenv("XDG_STATE_HOME", folder, 1) == 0 &&
                   setenv("XDG_CONFIG_HOME", folder, 1) == 0 &&
                   setenv("DILA_TMPDIR", folder, 1) == 0 &&
                   setenv("XDG_CACHE_HOME", folder, 1) == 0 &&
                   setenv("DILA_DISCOVER", "127.0.0.1:9", 1) == 0
               ? 0
               : -1;
}

static int remove_one(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

void scratch_remove(const char *path)
{
    nftw(path, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

void scratch_forget_backups(void)
{
    scratch_remove("dila");
}

int scratch_leave(void **state)
{
    const char *folder = getenv("XDG_CONFIG_HOME");
    (void)state;
    return folder && strstr(folder, "/dila-test-")
               ? nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS)
               : -1;
}

void put_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

char *get_file(const char *path)
{
    struct error error;
    char *text = textfile_read(path, &error);
    return text ? text : duplicate(error.text);
}

void put_sample(const char *name)
{
    struct text path = {0};
    struct error error;
    text_printf(&path, "%s/%s", SAMPLES, name);
    char *text = textfile_read(path.data, &error);
    if (!text)
        fail_msg("%s", error.text);
    else
        put_file(name, text);
    free(text);
    text_free(&path);
}

struct bytes hex_bytes(const char *hex)
{
    struct bytes bytes = {0};
    for (char *end; *hex; hex = end)
        bytes_add_byte(&bytes, (uint8_t)strtoul(hex, &end, 16));
    return bytes;
}
