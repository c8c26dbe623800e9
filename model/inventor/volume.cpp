// SoVolume: its fields, its files' names, and its part in a traversal.
#include <Inventor/SoFullPath.h>
#include <Inventor/SoInput.h>
#include <Inventor/actions/SoGLRenderAction.h>
#include <Inventor/elements/SoCacheElement.h>
#include <Inventor/elements/SoDrawStyleElement.h>
#include <Inventor/elements/SoGLCacheContextElement.h>
#include <Inventor/misc/SoNotification.h>
#include <Inventor/nodes/SoAnnotation.h>

#include <algorithm>
#include <filesystem>
#include <string_view>

#include "inventor/compositor.hpp"
#include "inventor/volume_kit.hpp"
#include "inventor/volume_state.hpp"

namespace cubesim::inventor {
namespace {

/// A volume that a traversal has met. All are drawn together, after the scene's other objects.
struct Sighting {
  const SoGLRenderAction* action;
  const SoVolume* node;
  std::shared_ptr<SoPath> path;
  Layer layer;
};

std::vector<Sighting>& sightings() {
  static auto* const list = new std::vector<Sighting>;  // Its paths must not outlive Coin.
  return *list;
}

void draw_sightings(const SoGLRenderAction* action, std::uint32_t context) {
  std::vector<Layer> layers;
  for (const Sighting& seen : sightings()) {
    if (seen.action == action && seen.layer.textures) layers.push_back(seen.layer);
  }
  std::erase_if(sightings(), [&](const Sighting& seen) { return seen.action == action; });
  composite(std::move(layers), context);
}

/// What is below an annotation is met for the first time when the delayed paths are rendered.
bool annotated(SoGLRenderAction* action) {
  const SoPath* path = action->getCurPath();
  for (int i = 0; i < static_cast<const SoFullPath*>(path)->getLength(); ++i) {
    if (path->getNode(i)->isOfType(SoAnnotation::getClassTypeId())) return true;
  }
  return false;
}

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(" \t") + 1 - first));
}

std::optional<std::string> assigned_value(const SbString& assignment, const std::string& key) {
  const std::string_view text = assignment.getString();
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || trimmed(text.substr(0, equals)) != key) return {};
  return trimmed(text.substr(equals + 1));
}

/// Makes the names whole that are relative to a folder. A built-in volume's name is no path.
void anchor_names(SoMFString& names, const std::filesystem::path& folder) {
  for (int i = 0; i < names.getNum(); ++i) {
    const std::string name = names[i].getString();
    if (name.empty() || name.starts_with("builtin:")) continue;
    std::error_code error;
    const std::filesystem::path whole = std::filesystem::absolute(folder / name, error);
    if (!error && whole != name) names.set1Value(i, whole.c_str());
  }
}

}  // namespace
}  // namespace cubesim::inventor

SO_NODE_SOURCE(SoVolume)

void SoVolume::initClass() {
  if (getClassTypeId() != SoType::badType()) return;
  SO_NODE_INIT_CLASS(SoVolume, SoShape, "Shape");
}

SoVolume::SoVolume() {
  SO_NODE_CONSTRUCTOR(SoVolume);
  SO_NODE_ADD_FIELD(fileNames, (""));
  SO_NODE_ADD_FIELD(parameters, (""));
  SO_NODE_ADD_FIELD(restTime, (SbTime(0.2)));
  for (SoMFString* list : {&fileNames, &parameters}) {
    list->setNum(0);
    list->setDefault(TRUE);
  }
  // Otherwise Coin writes a list of the fields before them, for programs that lack this class.
  isBuiltIn = TRUE;
  state_ = std::make_unique<cubesim::inventor::VolumeState>(*this);
}

SoVolume::~SoVolume() = default;

void SoVolume::setParameter(const std::string& key, const std::string& value) {
  removeParameter(key);
  parameters.set1Value(parameters.getNum(), (key + "=" + value).c_str());
}

void SoVolume::removeParameter(const std::string& key) {
  for (int i = parameters.getNum() - 1; i >= 0; --i) {
    if (cubesim::inventor::assigned_value(parameters[i], key)) parameters.deleteValues(i, 1);
  }
}

std::optional<std::string> SoVolume::getParameter(const std::string& key) const {
  for (int i = parameters.getNum() - 1; i >= 0; --i) {
    if (auto value = cubesim::inventor::assigned_value(parameters[i], key)) return value;
  }
  return std::nullopt;
}

void SoVolume::setPictureCallback(std::function<void(const Picture&)> callback) {
  state_->on_picture = std::move(callback);
}

void SoVolume::setStaleCallback(std::function<void()> callback) {
  state_->on_stale = std::move(callback);
}

void SoVolume::setDescriptionCallback(std::function<void(const Description&)> callback) {
  state_->on_description = std::move(callback);
}

void SoVolume::describe(const std::vector<std::string>& more,
                        std::function<void(const Description&)> callback) {
  state_->describe(more, std::move(callback));
}

const SoVolume::Picture* SoVolume::getPicture() const {
  return state_->picture.get();
}

const SoVolume::Description* SoVolume::getDescription() const {
  return state_->description.get();
}

void SoVolume::finish() {
  state_->finish();
}

void SoVolume::setWaiting(bool waiting) {
  cubesim::inventor::VolumeState::waiting = waiting;
}

void SoVolume::GLRender(SoGLRenderAction* action) {
  using namespace cubesim::inventor;
  SoState* state = action->getState();
  SoCacheElement::invalidate(state);
  SoGLCacheContextElement::shouldAutoCache(state, SoGLCacheContextElement::DONT_AUTO_CACHE);
  const std::uint32_t context = SoGLCacheContextElement::get(state);
  const bool delayed = action->isRenderingDelayedPaths();
  if (delayed && !annotated(action)) {
    draw_sightings(action, context);
    return;
  }

  // An action lets go of its paths when it starts again, so these are from an aborted traversal.
  std::erase_if(sightings(), [](const Sighting& seen) { return seen.path->getRefCount() == 1; });
  if (SoDrawStyleElement::get(state) == SoDrawStyleElement::INVISIBLE) return;
  const Description* geometry = state_->geometry();
  if (!geometry) return;
  const std::optional<Placement> placement = Placement::from(state, *geometry);
  if (!placement) return;

  const auto instance = std::ranges::count_if(sightings(), [&](const Sighting& seen) {
    return seen.action == action && seen.node == this;
  });
  Layer layer{*placement, state_->show({context, instance}, View(state, *placement, *geometry))};
  const std::shared_ptr<SoPath> path(action->getCurPath()->copy(),
                                     [](SoPath* held) { held->unref(); });
  path->ref();
  sightings().push_back({action, this, path, std::move(layer)});
  if (delayed) {
    draw_sightings(action, context);
  } else {
    action->addDelayedPath(path.get());
  }
}

void SoVolume::computeBBox(SoAction* /*action*/, SbBox3f& box, SbVec3f& center) {
  box.makeEmpty();
  center.setValue(0, 0, 0);
  const Description* geometry = state_->geometry();
  if (!geometry) return;
  SbVec3f half(0, 0, 0);
  for (const SbVec3f& edge : geometry->edges) {
    half += SbVec3f(std::abs(edge[0]), std::abs(edge[1]), std::abs(edge[2])) / 2;
  }
  box.setBounds(-half, half);
}

// A volume has no surface, and picking its box would hide the manipulators and objects in it.
void SoVolume::generatePrimitives(SoAction* /*action*/) {}

SbBool SoVolume::readInstance(SoInput* input, unsigned short flags) {
  if (!SoShape::readInstance(input, flags)) return FALSE;
  if (const char* scene = input->getCurFileName(); scene && *scene) {
    cubesim::inventor::anchor_names(fileNames, std::filesystem::path(scene).parent_path());
  }
  state_->fields_changed(true);
  return TRUE;
}

// Coin does not say where a scene is written to, so its files' names are written whole.
void SoVolume::write(SoWriteAction* action) {
  SoMFString given;
  given = fileNames;
  const SbBool was_default = fileNames.isDefault();
  const SbBool notifying = fileNames.enableNotify(FALSE);
  cubesim::inventor::anchor_names(fileNames, {});
  SoShape::write(action);
  fileNames = given;
  fileNames.setDefault(was_default);
  fileNames.enableNotify(notifying);
}

void SoVolume::notify(SoNotList* list) {
  const SoField* field = list->getLastField();
  if (state_ && (field == &fileNames || field == &parameters)) {
    state_->fields_changed(field == &fileNames);
  }
  SoShape::notify(list);
}
