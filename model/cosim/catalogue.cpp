#include "cosim/catalogue.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "cosim/watchdog.hpp"
#include "hdl/cache.hpp"

namespace cubesim::cosim {
namespace {

/// The functions of hdl::kEntryPoints. A library stays loaded, since Verilator's runtime keeps
/// pointers into it.
struct Library {
  void* (*create)(void* context, const char* name) = nullptr;
  void (*eval)(void* model) = nullptr;
  void (*destroy)(void* model) = nullptr;
};

Library load_library(const hdl::Design& design) {
  Library library;
  hdl::with_library(design, [&](const std::filesystem::path& path) {
    void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) {
      throw RunError("cannot load the Verilated {}: {}", design.describe(), dlerror());
    }
    library = {reinterpret_cast<decltype(Library::create)>(dlsym(handle, "cubesim_create")),
               reinterpret_cast<decltype(Library::eval)>(dlsym(handle, "cubesim_eval")),
               reinterpret_cast<decltype(Library::destroy)>(dlsym(handle, "cubesim_destroy"))};
  });
  if (design.original()) start_watchdog();
  return library;
}

class LoadedInstance final : public Instance {
 public:
  LoadedInstance(const Library& library, std::shared_ptr<const hdl::Design> design,
                 VerilatedContext& context, const std::string& name)
      : eval_(library.eval),
        model_(library.create(&context, name.c_str()), library.destroy),
        design_(std::move(design)) {}

  void eval() override {
    try {
      const Watched watched;
      eval_(model_.get());
    } catch (const VerilogStopped& stop) {
      throw VerilogStopped("the Verilog of {} stopped at {}", design_->top(),
                           design_->sources().with_users_names(stop.what()));
    }
  }

 private:
  void (*eval_)(void*);
  std::unique_ptr<void, void (*)(void*)> model_;
  std::shared_ptr<const hdl::Design> design_;
};

}  // namespace

BuiltModule module_of(hdl::Design design) {
  const auto shared = std::make_shared<const hdl::Design>(std::move(design));
  const auto library = std::make_shared<Library>();
  return {shared->top(), shared->parameters(),
          [shared, library](VerilatedContext& context, const std::string& instance) {
            if (library->create == nullptr) *library = load_library(*shared);
            return std::make_unique<LoadedInstance>(*library, shared, context, instance);
          }};
}

const BuiltModule& find_module(const Choice& choice, const std::string& folder,
                               const std::string& top, const Parameters& parameters) {
  const auto overriding = std::ranges::find(module_overrides(), top, &BuiltModule::name);
  if (overriding != module_overrides().end()) return *overriding;

  static std::map<std::tuple<std::string, std::string, Parameters>, BuiltModule> found;
  const std::tuple key((choice.sources.root() / folder).string(), top, parameters);
  if (!found.contains(key)) found[key] = module_of({choice.sources, folder, top, parameters});
  return found.at(key);
}

std::vector<BuiltModule>& module_overrides() {
  static std::vector<BuiltModule> modules;
  return modules;
}

}  // namespace cubesim::cosim
