// The parameters of a volume, as the program describes and checks them.
#pragma once

#include <QJsonObject>
#include <QStringList>

namespace cubesim::viewer {

class Parameters {
 public:
  /// Asks `cubesim params`. Throws Refusal with its message if it refuses an assignment.
  Parameters(QString program, QStringList assignments);

  /// Each is KEY=VALUE.
  [[nodiscard]] const QStringList& assignments() const { return assignments_; }
  [[nodiscard]] QStringList keys() const { return table_.keys(); }
  /// As a user would type it.
  [[nodiscard]] QString value(const QString& key) const;
  [[nodiscard]] QString meaning(const QString& key) const;
  /// The names that it accepts, besides any numbers or lists.
  [[nodiscard]] QStringList choices(const QString& key) const;

  /// For what a user typed or chose. Throws Refusal, and then nothing has changed.
  void set(const QString& assignment);
  /// For values that are known to be valid and that change many times a second.
  void set_unchecked(const QString& key, const QString& value);

 private:
  [[nodiscard]] QStringList with(const QString& assignment) const;

  QString program_;
  QStringList assignments_;
  QJsonObject table_;
};

}  // namespace cubesim::viewer
