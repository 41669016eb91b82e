// MODEL, EVALUATE_ROOT, SHIM and PORTS are defined above this text by shim.rs.
// `Shim` is mirrored in device.rs.

#include <cstdint>
#include <cstring>
#if VM_TRACE
#include <verilated_vcd_c.h>
#endif

namespace {

struct Context : VerilatedContext {
    Context() {
        threads(1);
        traceEverOn(VM_TRACE);
    }
};

struct Device {
    Context context;
    MODEL model{&context};
};

struct Shim {
    Device* (*create)();
    void (*destroy)(Device*);
    void (*eval)(Device*);
    uint32_t (*cycle_until)(Device*, uint8_t* clock, const uint8_t* flag, uint32_t most_cycles);
    void* (*port)(Device*, const char* name, size_t* bytes);
    // The rest is null unless Verilator ran with --trace.
    void (*trace_into)(Device*, void* vcd);
    void* (*trace_open)(Device*, const char* path);
    void (*trace_dump)(void* vcd, uint64_t time);
    void (*trace_close)(void* vcd);
};

// `eval()` also hands messages between Verilator's threads, which costs a tenth of a cycle's time.
// So a model that has started is evaluated directly, if this Verilator names the function as expected.
template <class Model>
auto evaluate(Model& model, int) -> decltype(EVALUATE_ROOT(model.rootp)) {
    EVALUATE_ROOT(model.rootp);
}

template <class Model>
void evaluate(Model& model, ...) {
    model.eval();
}

// Nearly all of a co-simulation is spent in this loop, so the model is inlined into it.
__attribute__((flatten)) uint32_t cycle_until(Device* device, uint8_t* clock, const uint8_t* flag,
                                              uint32_t most_cycles) {
    uint32_t cycles = 0;
    for (; !*flag && cycles < most_cycles; cycles++) {
        *clock = 0;
        evaluate(device->model, 0);
        *clock = 1;
        evaluate(device->model, 0);
    }
    return cycles;
}

void* port(Device* device, const char* name, size_t* bytes) {
#define PORT(p) \
    if (!strcmp(name, #p)) return *bytes = sizeof device->model.p, &device->model.p;
    PORTS
    return nullptr;
}

#if VM_TRACE
void trace_into(Device* device, void* vcd) {
    device->model.trace(static_cast<VerilatedVcdC*>(vcd), 99);
}

void* trace_open(Device* device, const char* path) {
    auto* vcd = new VerilatedVcdC;
    trace_into(device, vcd);
    vcd->open(path);
    if (vcd->isOpen()) return vcd;
    delete vcd;
    return nullptr;
}
#endif

const Shim shim = {
    [] { return new Device; },
    [](Device* device) {
        // Verilator's destructors look the context up through the thread.
        Verilated::threadContextp(&device->context);
        delete device;
    },
    [](Device* device) { device->model.eval(); },
    cycle_until,
    port,
#if VM_TRACE
    trace_into,
    trace_open,
    [](void* vcd, uint64_t time) { static_cast<VerilatedVcdC*>(vcd)->dump(time); },
    [](void* vcd) { delete static_cast<VerilatedVcdC*>(vcd); },
#endif
};

}  // namespace

extern "C" __attribute__((visibility("default"))) const void* SHIM() { return &shim; }
