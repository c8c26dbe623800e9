// Works the node kit for test_kit.py. It reads a command a line, and answers each with a line of
// JSON that lists the callbacks and Coin's messages since the last one.
#include <GL/gl.h>
#include <Inventor/SoDB.h>
#include <Inventor/SoInput.h>
#include <Inventor/SoInteraction.h>
#include <Inventor/SoOffscreenRenderer.h>
#include <Inventor/SoOutput.h>
#include <Inventor/actions/SoGLRenderAction.h>
#include <Inventor/actions/SoGetBoundingBoxAction.h>
#include <Inventor/actions/SoHandleEventAction.h>
#include <Inventor/actions/SoWriteAction.h>
#include <Inventor/errors/SoDebugError.h>
#include <Inventor/events/SoLocation2Event.h>
#include <Inventor/events/SoMouseButtonEvent.h>
#include <Inventor/nodes/SoCallback.h>
#include <Inventor/nodes/SoSeparator.h>
#include <Inventor/sensors/SoNodeSensor.h>
#include <Inventor/sensors/SoSensorManager.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <thread>

#include <nlohmann/json.hpp>

#include "inventor/volume_kit.hpp"

namespace {

using Json = nlohmann::json;

Json to_list(const SbVec3f& vector) {
  return {vector[0], vector[1], vector[2]};
}

Json summary(const SoVolume::Description& volume) {
  Json planes = Json::array();
  for (const SbPlane& plane : volume.planes) {
    planes.push_back({to_list(plane.getNormal()), plane.getDistanceFromOrigin()});
  }
  return {{"error", volume.error},
          {"size", volume.size},
          {"direction", to_list(volume.camera.direction)},
          {"planes", planes}};
}

class Driver {
 public:
  Driver() {
    SoDebugError::setHandlerCallback(
        [](const SoError* error, void* self) {
          static_cast<Driver*>(self)->note("message", error->getDebugString().getString());
        },
        this);
    root_->ref();
    redraw_.attach(root_);
  }

  Json run(const Json& command) {
    Json result;
    try {
      result = act(command.at(0), command);
    } catch (const std::out_of_range& error) {
      note("thrown", error.what());
    }
    return {{"result", result}, {"events", std::exchange(events_, Json::array())}};
  }

 private:
  void note(const char* kind, const Json& what) { events_.push_back({kind, what}); }

  static SoNode* named(const std::string& name) { return SoNode::getByName(name.c_str()); }
  static SoVolumeKit* kit() { return static_cast<SoVolumeKit*>(named("kit")); }

  Json act(const std::string& verb, const Json& args) {
    if (verb == "open") return open(args[1]);
    if (verb == "save") save(args[1]);
    if (verb == "copy") root_->replaceChild(0, root_->getChild(0)->copy());
    if (verb == "close") root_->removeAllChildren();
    if (verb == "program") SoVolume::setProgram(args[1]);
    if (verb == "waiting") SoVolume::setWaiting(args[1]);
    if (verb == "size") renderer_.setViewportRegion(SbViewportRegion(args[1], args[2]));
    if (verb == "render") return render(args[1]);
    if (verb == "settle") return settle();
    if (verb == "textures") return count_textures();
    if (verb == "listen") listen();
    if (verb == "finish") kit()->getVolume()->finish();
    if (verb == "set") return named(args[1])->set(args[2].get<std::string>().c_str());
    if (verb == "assign") kit()->getVolume()->setParameter(args[1], args[2]);
    if (verb == "remove") kit()->getVolume()->removeParameter(args[1]);
    if (verb == "parameter") return kit()->getVolume()->getParameter(args[1]).value_or("none");
    if (verb == "describe") {
      kit()->getVolume()->describe(args[1],
                                   [this](const auto& got) { note("answer", summary(got)); });
    }
    if (verb == "switch") kit()->setPlaneOn(args[1], args[2]);
    if (verb == "plane") {
      const SbPlane plane = kit()->getPlane(args[1]);
      return {to_list(plane.getNormal()), plane.getDistanceFromOrigin()};
    }
    if (verb == "drag") drag(SbVec2s(args[1], args[2]), SbVec2s(args[3], args[4]));
    if (verb == "box") {
      SoGetBoundingBoxAction action(renderer_.getViewportRegion());
      action.apply(root_);
      return {to_list(action.getBoundingBox().getMin()), to_list(action.getBoundingBox().getMax())};
    }
    return nullptr;
  }

  bool open(const std::string& path) {
    root_->removeAllChildren();
    SoInput input;
    SoSeparator* scene = input.openFile(path.c_str()) ? SoDB::readAll(&input) : nullptr;
    if (scene) root_->addChild(scene);
    return scene != nullptr;
  }

  void save(const std::string& path) {
    SoOutput output;
    output.openFile(path.c_str());
    SoWriteAction(&output).apply(root_->getChild(0));
  }

  void listen() {
    SoVolume* volume = kit()->getVolume();
    volume->setStaleCallback([this] { note("stale", nullptr); });
    volume->setDescriptionCallback([this](const auto& got) { note("description", summary(got)); });
    volume->setPictureCallback([this](const SoVolume::Picture& got) {
      const char* kind = got.draft ? "draft" : "full";
      note(got.error.empty() ? kind : "error", {{"error", got.error},
                                                {"pixels", got.pixels},
                                                {"config", got.config},
                                                {"stats", got.stats},
                                                {"timed", got.timed},
                                                {"notes", got.notes}});
    });
  }

  bool render(const std::string& path) {
    if (!renderer_.render(root_)) return false;
    if (path.empty()) return true;
    const SbVec2s size = renderer_.getViewportRegion().getWindowSize();
    std::ofstream(path, std::ios::binary)
        .write(reinterpret_cast<const char*>(renderer_.getBuffer()), size[0] * size[1] * 3);
    return true;
  }

  /// An event loop, which ends when no sensor is scheduled. It returns the number of redraws.
  int settle() {
    SoSensorManager* sensors = SoDB::getSensorManager();
    redraws_ = 0;
    SbTime next;
    const SbTime deadline = SbTime::getTimeOfDay() + SbTime(30.0);
    while (sensors->isDelaySensorPending() || sensors->isTimerSensorPending(next)) {
      if (SbTime::getTimeOfDay() > deadline) throw std::runtime_error("the scene never rests");
      sensors->processTimerQueue();
      sensors->processDelayQueue(TRUE);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return redraws_;
  }

  int count_textures() {
    int count = 0;
    auto* probe = new SoCallback;
    probe->setCallback(
        [](void* total, SoAction* action) {
          if (!action->isOfType(SoGLRenderAction::getClassTypeId())) return;
          for (GLuint name = 1; name < 10000; ++name)
            *static_cast<int*>(total) += glIsTexture(name);
        },
        &count);
    probe->ref();
    renderer_.render(probe);
    probe->unref();
    return count;
  }

  void drag(const SbVec2s& from, const SbVec2s& to) {
    SoHandleEventAction action(renderer_.getViewportRegion());
    const auto send = [&](SoEvent& event, const SbVec2s& position) {
      event.setPosition(position);
      action.setEvent(&event);
      action.apply(root_);
    };
    SoMouseButtonEvent button;
    SoLocation2Event motion;
    button.setButton(SoMouseButtonEvent::BUTTON1);
    button.setState(SoButtonEvent::DOWN);
    send(button, from);
    send(motion, (from + to) / 2);
    render("");
    send(motion, to);
    button.setState(SoButtonEvent::UP);
    send(button, to);
  }

  SoSeparator* root_ = new SoSeparator;
  SoOffscreenRenderer renderer_{SbViewportRegion(128, 128)};
  SoNodeSensor redraw_{[](void* driver, SoSensor*) {
                         ++static_cast<Driver*>(driver)->redraws_;
                         static_cast<Driver*>(driver)->render("");
                       },
                       this};
  int redraws_ = 0;
  Json events_ = Json::array();
};

}  // namespace

int main() try {
  SoDB::init();
  SoDB::enableRealTimeSensor(FALSE);  // Its timer would keep settle() going.
  SoInteraction::init();
  SoVolumeKit::initClass();
  SoVolume::initOffscreen();
  Driver driver;
  for (std::string line; std::getline(std::cin, line);) {
    std::cout << driver.run(Json::parse(line)) << '\n' << std::flush;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
