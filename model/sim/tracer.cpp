#include "sim/tracer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "sim/gtkwave_layout.hpp"

namespace cubesim::sim {
namespace {

Span traced_lanes(const Settings& settings) {
  const TraceSettings& trace = settings.trace;
  return intersect({trace.first_lane, trace.first_lane + trace.lanes},
                   {0, settings.pipelines.value_or(0)});
}

std::filesystem::path partial_name(const PendingFile& file) {
  std::filesystem::path name = file.destination();
  return name.replace_extension(".partial" + name.extension().string());
}

}  // namespace

Tracer::Tracer(const sc_core::sc_module_name& name, const std::string& top,
               const Settings& settings, const std::deque<Clock>& clocks,
               const std::vector<Unit*>& units)
    : Observer(name, clocks.front().simulation()),
      settings_(settings.trace),
      clocks_(clocks),
      probes_(traced_lanes(settings)),
      file_(settings_.file),
      layout_(std::filesystem::path(settings_.file).replace_extension(".gtkw")) {
  probes_.enter_unit("clocks");
  probes_.add("cycle", 64, [&clocks] { return clocks.front().present(); });
  for (const Clock& clock : clocks) {
    probes_.add(clock.basename(), 1,
                [&clock] { return clock.time() % clock.period() < clock.period() / 2; });
  }
  for (const Unit* unit : units) unit->list_probes(probes_);
  shown_.resize(probes_.all().size());

  const bool fst = lower_case(settings_.file.extension().string()) == ".fst";
  const std::uint64_t max_bytes = static_cast<std::uint64_t>(settings_.max_megabytes) * 1000000;
  writer_ = (fst ? open_fst : open_vcd)(file_, {top, probes_.all(), max_bytes});
  layout_.write(gtkwave_layout(top, probes_.all()));
  rescue_.emplace([this] { keep_partial(clocks_.front().simulation().context()); });
}

Picoseconds Tracer::observe() {
  const std::scoped_lock lock(writing_);
  const Clock& main = clocks_.front();
  if (main.present() >= settings_.to || writer_->full()) return kNever;
  if (main.present() < settings_.from) {
    return settings_.from < kNever / main.period() ? settings_.from * main.period() : kNever;
  }
  return std::min(sample(), next_clock_change());
}

Picoseconds Tracer::sample() {
  Picoseconds next = kNever;
  for (const ProbeList::OwnTime& update : probes_.own_times()) next = std::min(next, update());
  sampled_at_ = clocks_.front().time();
  writer_->advance(sampled_at_);
  for (std::size_t signal = 0; signal < shown_.size(); ++signal) {
    const std::uint64_t value = probes_.all()[signal].read().value_or(shown_[signal].value_or(0));
    if (shown_[signal] != value) writer_->change(signal, value);
    shown_[signal] = value;
  }
  return next;
}

Picoseconds Tracer::next_clock_change() const {
  Picoseconds next = kNever;
  for (const Clock& clock : clocks_) {
    const Picoseconds rise = clock.present() * clock.period();
    const Picoseconds fall = rise + clock.period() / 2;
    next = std::min(next, clock.time() < fall ? fall : rise + clock.period());
  }
  return next;
}

void Tracer::end_waveform() {
  const Picoseconds period = clocks_.front().period();
  ended_ = true;
  writer_->advance((sampled_at_ / period + 1) * period);
  writer_->close();
}

void Tracer::keep_partial(const RunContext& context) {
  writing_.lock();  // For good: the simulation stops at its next sample, and the process ends.
  if (ended_) return;
  std::string outcome = "before the first cycle to trace, so there is no waveform";
  try {
    if (sampled_at_ != kNever) {
      end_waveform();
      for (PendingFile* file : {&layout_, &file_}) {
        file->close();
        std::filesystem::rename(file->temporary(), partial_name(*file));
      }
      outcome = fmt::format("and {} has its waveform up to cycle {}", partial_name(file_).string(),
                            sampled_at_ / clocks_.front().period());
    }
  } catch (const std::exception& error) {
    outcome = fmt::format("and its waveform is lost: {}", error.what());
  }
  try {
    context.warn("the run was interrupted, " + outcome);
  } catch (const std::exception&) {
    return;  // After a hang-up there is no terminal to tell.
  }
}

void Tracer::close(const RunContext& context) {
  const std::scoped_lock lock(writing_);
  const Clock& main = clocks_.front();
  const std::string file = settings_.file.string();
  if (sampled_at_ == kNever) {
    context.warn(
        fmt::format("{}: the run ended at cycle {}, before --trace-window, so the waveform "
                    "holds only its last state",
                    file, main.present()));
    sample();
  } else if (writer_->full()) {
    context.warn(
        fmt::format("{}: the waveform reached trace.max_megabytes and ends at cycle {}; "
                    "choose the cycles with --trace-window",
                    file, sampled_at_ / main.period()));
  }
  end_waveform();
  file_.commit();
  layout_.commit();
}

}  // namespace cubesim::sim
