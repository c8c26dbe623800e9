#include "viewer/figures.hpp"

#include <QLocale>
#include <QProgressBar>
#include <nlohmann/json.hpp>

namespace cubesim::viewer {
namespace {

using Stats = nlohmann::ordered_json;  // The units are in the order of the pipeline.

QString count_text(const Stats& count) {
  return QLocale(QLocale::English).toString(count.get<qlonglong>());
}

QString rate_text(const Stats& number) {
  const double rate = number.get<double>();
  return QLocale(QLocale::English).toString(rate, 'f', rate < 1 ? 3 : 1) + " frames a second";
}

QString words_at(const Stats& stats, const char* path) {
  return QString::fromStdString(stats.value(Stats::json_pointer(path), "")).toHtmlEscaped();
}

QString conflicts_text(const Stats& stats) {
  QString text;
  for (const auto& [key, place] : {std::pair{"memory", "memory"}, {"buffers", "the 2-D buffers"}}) {
    if (!stats.contains(key) || !stats[key].contains("conflicts")) continue;
    text += "<br>" + count_text(stats[key]["conflicts"]) + " conflicts in " + place;
  }
  return text;
}

}  // namespace

Figures::Figures() {
  QFont large = font();
  large.setPointSizeF(large.pointSizeF() * 1.3);
  large.setBold(true);
  rate_->setFont(large);
  for (QLabel* label : {rate_, details_, limit_}) {
    label->setWordWrap(true);
    label->setTextFormat(Qt::RichText);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  }
  bars_->setVerticalSpacing(1);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->addWidget(rate_);
  column->addWidget(details_);
  column->addWidget(limit_);
  column->addWidget(bars_title_);
  column->addLayout(bars_);
}

void Figures::add_bar(const QString& name, double share, bool bottleneck) {
  auto* bar = new QProgressBar;
  bar->setRange(0, 1000);
  bar->setValue(qBound(0, qRound(share * 1000), 1000));
  bar->setFormat(QString::number(share * 100, 'f', 1) + "%");
  bar->setFixedHeight(fontMetrics().height());
  bars_->addRow(bottleneck ? "<b>" + name + "</b>" : name, bar);
}

void Figures::show_statistics(const QByteArray& text) {
  const Stats stats = Stats::parse(text.begin(), text.end(), nullptr, false);
  while (bars_->rowCount() > 0) bars_->removeRow(0);
  bars_title_->clear();
  limit_->clear();
  if (stats.contains("cycles")) {
    const QString cycles = count_text(stats["cycles"]) + " cycles";
    rate_->setText(rate_text(stats["frames_per_second"]));
    summary_ = rate_->text() + ", " + cycles;
    details_->setText(cycles + " on " + count_text(stats["pipelines"]) + " pipelines" +
                      conflicts_text(stats));
    bars_title_->setText("Utilisation");
    for (const auto& [name, unit] : stats["units"].items()) {
      add_bar(QString::fromStdString(name), unit.value("utilisation", 0.0),
              name == stats.value("bottleneck", ""));
    }
    if (stats.contains("limited_by")) {
      limit_->setText("Limited by <b>" + words_at(stats, "/limited_by") + "</b>: " +
                      words_at(stats, "/limit/cause") + ". " + words_at(stats, "/limit/note"));
    }
  } else if (stats.contains("estimate")) {
    const Stats& estimate = stats["estimate"];
    rate_->setText(rate_text(estimate["frames_per_second"]));
    summary_ = rate_->text() + ", estimated";
    details_->setText("Estimated from counted work, and not simulated" + conflicts_text(stats));
    bars_title_->setText("Each part's time, as a share of the frame's");
    for (const auto& [name, seconds] : estimate["parts"].items()) {
      add_bar(QString::fromStdString(name),
              seconds.get<double>() / std::max(estimate.value("seconds_per_frame", 0.0), 1e-30),
              name == estimate.value("bottleneck", ""));
    }
    limit_->setText("Limited by <b>" + words_at(stats, "/estimate/bottleneck") + "</b>.");
  } else {
    summary_ = "no frame rate";
    rate_->setText("No frame rate");
    details_->setText("This architecture draws a picture, and models no machine.");
  }
}

}  // namespace cubesim::viewer
