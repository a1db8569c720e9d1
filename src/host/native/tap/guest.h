/* The tap inside a program of the user's. ../../../kinds/application/notices.ts is the other side of this file. */
#ifndef VF_GUEST_H
#define VF_GUEST_H

#include "json.h"

/* Node listens under this number from the start. */
enum { VF_GUEST_RECEIVER = 1 };

/* tracer.c */
extern int vf_is_guest;
/* Connects this process to the host, unless it is. One that was forked is not. */
void vf_join(void);

/* pipelines.c */
void vf_follow_pipelines(void);
/* Records the messages of a pipeline, and leaves its bus to the program. */
void vf_overhear_bus(uint32_t receiver, void *pipeline);
/* Whether this is a pipeline that the program has stopped, or lies in one. Node has let go of those. */
int vf_is_stopped(VfGObject *object);

/* notices.c */
void vf_record_message(uint32_t receiver, VfGstMessage *message, VfDelivery delivery);

/* calls.c. Takes commands from now on, and leaves the calling thread as it is. */
void vf_listen(VfRing *ring, int ring_socket, int commands);

#endif
