#include "share/client_input.h"

#include "link/link.h"

#include <string.h>

size_t input_waiting(const struct client_input *input)
{
    return input->length - input->at;
}

static void forget_taken(struct client_input *input)
{
    size_t kept = 0;
    for (size_t i = 0; i < input->arrival_count; i++)
        if (input->arrivals[i].end > input->at) {
            input->arrivals[kept] = input->arrivals[i];
            input->arrivals[kept++].end -= input->at;
        }
    input->arrival_count = kept;
    memmove(input->bytes, input->bytes + input->at, input->length -= input->at);
    input->at = 0;
}

bool input_read(struct client_input *input, int fd, usec now, unsigned link_spell)
{
    struct link link = {fd, true};
    ssize_t count = 1;
    forget_taken(input);
    const size_t had = input->length;
    while (count > 0 && input->length < CLIENT_BUFFER) {
        count = link_read(&link, input->bytes + input->length, CLIENT_BUFFER - input->length);
        input->length += (size_t)GREATER(count, 0);
    }
    /* With no room to note it, it counts as older than it is. */
    if (input->length > had && input->arrival_count < ARRIVALS_MAX)
        input->arrivals[input->arrival_count++] = (struct arrival){0, now, link_spell};
    if (input->length > had)
        input->arrivals[input->arrival_count - 1].end = input->length;
    return count >= 0;
}

struct arrival input_arrival(const struct client_input *input)
{
    size_t i = 0;
    while (i + 1 < input->arrival_count && input->arrivals[i].end < input->at)
        i++;
    return input->arrivals[i];
}

bool input_has_later(const struct client_input *input, usec moment)
{
    return input_waiting(input) && input->arrivals[input->arrival_count - 1].at > moment;
}

bool input_holds(const struct client_input *input, const struct bytes *frame)
{
    for (size_t at = input->at; frame->length && at + frame->length <= input->length; at++)
        if (memcmp(input->bytes + at, frame->data, frame->length) == 0)
            return true;
    return false;
}
