// cubesim-view, which `cubesim view` starts once it has checked the options.
#include <QCommandLineParser>

#include "viewer/display.hpp"
#include "viewer/messages.hpp"
#include "viewer/window.hpp"

int main(int count, char** words) {
  using namespace cubesim::viewer;
  QStringList arguments;
  for (int index = 0; index < count; ++index) arguments << QString::fromUtf8(words[index]);
  QCommandLineParser options;
  for (const char* name : {"program", "screenshot", "set"}) options.addOption({name, "", "VALUE"});
  try {
    if (!options.parse(arguments) || options.positionalArguments().isEmpty() ||
        !options.isSet("program")) {
      throw Refusal("this program is started by `cubesim view VOLUME`; see `cubesim view --help`");
    }
    const std::unique_ptr<QApplication> application = open_display(words[0]);
    Window window(options.value("program"), options.value("screenshot"));
    window.open(options.positionalArguments(), options.values("set"));
    window.show();
    return QApplication::exec();
  } catch (const Refusal& refusal) {
    print_error(refusal.what());
    return kBadInput;
  } catch (const std::exception& error) {
    print_error(error.what());
    return 1;
  }
}
