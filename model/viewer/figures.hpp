// What a run's statistics say of the machine: frame rate, conflicts, utilisation and limit.
#pragma once

#include <QFormLayout>
#include <QLabel>
#include <QWidget>

namespace cubesim::viewer {

class Figures : public QWidget {
 public:
  Figures();

  /// From the text of a stats.json. They stay until the next; setEnabled(false) greys them.
  void show_statistics(const QByteArray& text);
  /// The rate and the cycles in a few words.
  [[nodiscard]] const QString& summary() const { return summary_; }

 private:
  void add_bar(const QString& name, double share, bool bottleneck);

  QLabel* rate_ = new QLabel;
  QLabel* details_ = new QLabel;
  QLabel* bars_title_ = new QLabel;
  QFormLayout* bars_ = new QFormLayout;
  QLabel* limit_ = new QLabel;
  QString summary_;
};

}  // namespace cubesim::viewer
