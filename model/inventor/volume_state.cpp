#include "inventor/volume_state.hpp"

#include <Inventor/errors/SoDebugError.h>
#include <Inventor/misc/SoContextHandler.h>

#include <algorithm>

#include "inventor/messages.hpp"

namespace cubesim::inventor {
namespace {

// Another thread may not schedule a sensor, so the alarm looks for replies while any is awaited.
constexpr double kDraftPollSeconds = 0.002;
constexpr double kPollSeconds = 0.01;
constexpr std::size_t kRememberedMessages = 64;

std::vector<std::string> strings_of(const SoMFString& field) {
  std::vector<std::string> strings;
  for (int i = 0; i < field.getNum(); ++i) {
    if (field[i].getLength() > 0) strings.emplace_back(field[i].getString());
  }
  return strings;
}

Server::Reply error_reply(const std::string& message) {
  return {{{"error", message}}, {}};
}

bool cancelled(const Server::Reply& reply) {
  return reply.head.contains("cancelled") && reply.head["cancelled"] == true;
}

}  // namespace

VolumeState::VolumeState(SoVolume& node) : node_(node), alarm_(on_alarm, this) {
  SoContextHandler::addContextDestructionCallback(on_context_gone, this);
}

VolumeState::~VolumeState() {
  SoContextHandler::removeContextDestructionCallback(on_context_gone, this);
}

void VolumeState::on_alarm(void* state, SoSensor* /*sensor*/) {
  auto& self = *static_cast<VolumeState*>(state);
  self.advance(false);
  self.deliver();
}

void VolumeState::on_context_gone(std::uint32_t context, void* state) {
  std::erase_if(static_cast<VolumeState*>(state)->slots_,
                [&](const auto& entry) { return entry.first.first == context; });
}

void VolumeState::fields_changed(bool files) {
  reload_ = reload_ || files;
  // The fields are read later, so that several changes in a row make one request.
  if (alarm_.isScheduled()) alarm_.unschedule();
  alarm_.setTimeFromNow(SbTime::zero());
  alarm_.schedule();
}

void VolumeState::read_fields() {
  std::vector<std::string> files = strings_of(node_.fileNames);
  std::vector<std::string> parameters = strings_of(node_.parameters);
  const bool reload = std::exchange(reload_, false) || files != files_;
  if (!reload && parameters == parameters_) return;
  files_ = std::move(files);
  parameters_ = std::move(parameters);
  ++fields_serial_;
  for (auto& entry : slots_) entry.second.wanted = 0;
  stale_due_ = redraw_due_ = true;
  picture_due_ = false;
  if (!reload) return;

  server_.reset();
  slots_.clear();
  for (const auto& entry : std::exchange(handlers_, {})) {
    entry.second(error_reply("the volume's files were changed before it was described"));
  }
  geometry_.reset();
  description.reset();
  picture.reset();
  description_due_ = false;
  reported_.clear();
}

void VolumeState::ask(nlohmann::json request, Handler handler) {
  // A server that has died is replaced, but only when there is something new to ask.
  if (!server_ || (handlers_.empty() && server_->failed())) {
    server_ = std::make_unique<Server>(SoVolume::getProgram(), files_);
  }
  request["id"] = ++last_id_;
  handlers_[last_id_] = std::move(handler);
  server_->send(request);
}

void VolumeState::ask_for_description() {
  describing_ = true;
  ask(describe_request(parameters_), [this, serial = fields_serial_](const Server::Reply& reply) {
    describing_ = false;
    described_serial_ = serial;
    auto answer = std::make_shared<const Description>(read_description(reply));
    if (answer->error.empty()) {
      redraw_due_ = redraw_due_ || !geometry_ || geometry_->edges != answer->edges;
      geometry_ = answer;
    }
    if (serial != fields_serial_) return;
    description = answer;
    description_due_ = true;
    if (geometry_) return;
    // With no box, no picture can be asked for, so this error stands for the picture's too.
    Picture failure;
    failure.error = answer->error;
    picture = std::make_shared<const Picture>(std::move(failure));
    picture_due_ = true;
    report(answer->error, {});
  });
}

void VolumeState::ask_for_picture(const SlotKey& key, Slot& slot, bool draft) {
  if (draft) {
    drafting_ = true;
  } else {
    finishing_ = slot.wanted;
  }
  ask(draw_request(parameters_, slot.view, draft),
      [this, key, draft, serial = slot.wanted, notes = slot.view.notes](const auto& reply) {
        if (draft) {
          drafting_ = false;
        } else if (finishing_ == serial) {
          finishing_ = 0;
        }
        if (cancelled(reply)) return;
        Square square = read_square(reply);
        if (Picture& got = square.picture; got.error.empty()) {
          got.notes.insert(got.notes.end(), notes.begin(), notes.end());
        }
        take_picture(key, serial, draft, std::move(square));
      });
}

void VolumeState::take_picture(const SlotKey& key, std::uint64_t serial, bool draft,
                               Square square) {
  const auto found = slots_.find(key);
  if (found == slots_.end()) return;
  Slot& slot = found->second;
  const bool failed = !square.picture.error.empty();
  // While the view keeps changing every draft is late, and still the best that there is.
  const bool late = serial != slot.wanted;
  if (late && (failed || !square.picture.draft)) return;
  if (serial <= slot.finished) return;

  // If only the full picture fails, the draft of the same view stays.
  if (failed && (draft || slot.drafted != serial)) slot.textures.reset();
  slot.drafted = serial;
  if (!draft || (!failed && !square.picture.draft)) slot.finished = serial;
  const auto shared = std::make_shared<const Square>(std::move(square));
  if (!failed) slot.textures = std::make_shared<Textures>(shared, key.first);
  picture = {shared, &shared->picture};
  picture_due_ = redraw_due_ = true;
  if (!picture->draft) report(picture->error, picture->notes);
}

void VolumeState::take_replies() {
  if (!server_) return;
  const Server::News news = server_->take();
  for (const Server::Reply& reply : news.replies) {
    if (const auto handler = handlers_.extract(reply.head["id"].get<std::int64_t>())) {
      handler.mapped()(reply);
    }
  }
  if (news.failure.empty()) return;
  server_.reset();
  for (const auto& entry : std::exchange(handlers_, {})) entry.second(error_reply(news.failure));
}

void VolumeState::advance(bool hurry) {
  read_fields();
  take_replies();
  if (!files_.empty() && !describing_ && described_serial_ != fields_serial_) {
    ask_for_description();
  }

  // Any request for a picture cancels a full one, so those take turns and wait for the drafts.
  const auto rested =
      Clock::now() - std::chrono::duration<double>(node_.restTime.getValue().getValue());
  const bool finishing = std::ranges::any_of(slots_, [&](const auto& entry) {
    return finishing_ != 0 && entry.second.wanted == finishing_;
  });
  std::pair<const SlotKey, Slot>* draft = nullptr;
  std::pair<const SlotKey, Slot>* full = nullptr;
  for (auto& entry : slots_) {
    const Slot& slot = entry.second;
    if (slot.wanted <= slot.finished || slot.wanted == finishing_) continue;
    if (!hurry && slot.drafted != slot.wanted) {
      if (!draft || slot.drafted < draft->second.drafted) draft = &entry;
    } else if (!finishing && (hurry || slot.changed <= rested)) {
      full = &entry;
    }
  }
  if (auto* next = draft ? draft : full; next && !drafting_) {
    ask_for_picture(next->first, next->second, next == draft);
  }
  set_alarm();
}

void VolumeState::set_alarm() {
  if (alarm_.isScheduled()) alarm_.unschedule();
  const bool due = redraw_due_ || stale_due_ || picture_due_ || description_due_;
  const bool unfinished = std::ranges::any_of(
      slots_, [](const auto& entry) { return entry.second.wanted > entry.second.finished; });
  if (!due && answers_due_.empty() && !unfinished && handlers_.empty()) return;
  alarm_.setTimeFromNow(SbTime(due || drafting_ ? kDraftPollSeconds : kPollSeconds));
  alarm_.schedule();
}

void VolumeState::wait_until(const std::function<bool()>& done) {
  for (advance(true); !done() && server_; advance(true)) server_->wait();
}

const Description* VolumeState::geometry() {
  read_fields();
  if (waiting && described_serial_ != fields_serial_) {
    wait_until([&] { return described_serial_ == fields_serial_; });
  } else if (described_serial_ != fields_serial_ && !describing_) {
    advance(false);
  }
  return geometry_.get();
}

std::shared_ptr<Textures> VolumeState::show(const SlotKey& key, View view) {
  Slot& slot = slots_[key];
  if (slot.wanted == 0 || !slot.view.matches(view)) {
    slot.view = std::move(view);
    slot.wanted = ++last_serial_;
    slot.changed = Clock::now();
    stale_due_ = true;
    picture_due_ = picture_due_ && picture->draft;
  }
  if (waiting) {
    wait_until([&] { return slot.finished == slot.wanted; });
  } else {
    advance(false);
  }
  return slot.textures;
}

void VolumeState::describe(const std::vector<std::string>& more,
                           std::function<void(const Description&)> callback) {
  read_fields();
  const auto handler = [this, callback = std::move(callback)](const Server::Reply& reply) {
    if (!callback) return;
    answers_due_.emplace_back([callback, answer = read_description(reply)] { callback(answer); });
  };
  if (files_.empty()) {
    handler(error_reply("the volume has no fileNames"));
  } else {
    std::vector<std::string> parameters = parameters_;
    parameters.insert(parameters.end(), more.begin(), more.end());
    ask(describe_request(parameters), handler);
  }
  set_alarm();
}

void VolumeState::finish() {
  wait_until([&] { return handlers_.empty(); });
  deliver();
}

void VolumeState::report(const std::string& error, const std::vector<std::string>& notes) {
  if (on_picture) return;
  if (reported_.size() > kRememberedMessages) reported_.clear();
  if (!error.empty() && reported_.insert(error).second) {
    SoDebugError::post("SoVolume", "%s", error.c_str());
  }
  for (const std::string& note : notes) {
    if (reported_.insert(note).second) SoDebugError::postWarning("SoVolume", "%s", note.c_str());
  }
}

void VolumeState::deliver() {
  // A callback may replace itself or change the fields, so each call works on copies.
  const auto call = [](const auto& callback, const auto&... held) {
    if (callback) std::invoke(std::function(callback), *std::shared_ptr(held)...);
  };
  const bool owned = node_.getRefCount() > 0;
  node_.ref();
  if (std::exchange(stale_due_, false)) call(on_stale);
  if (std::exchange(description_due_, false)) call(on_description, description);
  for (const auto& answer : std::exchange(answers_due_, {})) answer();
  read_fields();  // If a callback has changed them, the picture is out of date.
  if (std::exchange(picture_due_, false)) call(on_picture, picture);
  if (std::exchange(redraw_due_, false)) node_.touch();
  advance(false);
  if (owned) {
    node_.unref();
  } else {
    node_.unrefNoDelete();
  }
}

}  // namespace cubesim::inventor
